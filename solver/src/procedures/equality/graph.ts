/**
 * Congruence closure for one candidate (Downey, Sethi and Tarjan, 1980), with a proof forest that
 * explains each equality (Nieuwenhuis and Oliveras, 2005).
 *
 * A merge that would make a false equation true is reported and then left undone. Merging on would
 * soon put every term in one class, and explain the later conflicts through the first. This way one
 * candidate gives many conflicts, and each is short.
 */
import { hash, IntMap } from "../../term/tables";
import { NONE, type Term } from "../../term/terms";

/** A function symbol, or any other array that is no read, at all of its arguments. */
export interface Application {
  readonly term: Term;
  readonly head: Term;
  readonly args: readonly Term[];
}

/** Why two terms are equal: a true equation, the branch that an `ite` takes, or congruence. */
export type Reason =
  | { readonly kind: "equation"; readonly atom: Term }
  | { readonly kind: "branch"; readonly ite: Term; readonly holds: boolean }
  | { readonly kind: "congruence"; readonly left: Application; readonly right: Application };

/** The terms from one side of an equality to the other, and the reason for each step between them. */
export interface Path {
  readonly terms: readonly Term[];
  readonly reasons: readonly Reason[];
}

/** A false equation between two nodes. */
interface Disequality {
  readonly atom: Term;
  readonly left: Node;
  readonly right: Node;
}

/** An application whose arguments are known: as nodes, or by numbers that equal arguments share. */
interface Call {
  readonly application: Application;
  readonly args: readonly (Node | number)[];
  /** The application's own node. A predicate has none, nor has any function into another kind of sort. */
  readonly node: Node | undefined;
}

export class Node {
  /** The node that stands for the class. The three lists below are complete only there. */
  root: Node = this;
  readonly members: Node[] = [this];
  readonly calls: Call[] = [];
  readonly disequalities: Disequality[] = [];
  /** The edge towards the root of the node's tree in the proof forest. */
  parent: Node | undefined = undefined;
  reason: Reason | undefined = undefined;
  /** The last search for a common ancestor that passed here. */
  visit = 0;

  constructor(readonly term: Term) {}
}

/** What a graph tells its owner. */
export interface Observer {
  /** The false equation follows along the path. */
  contradicted(atom: Term, path: Path): void;
  /** Two applications without nodes have equal arguments. */
  congruent(left: Application, right: Application): void;
  /** The class of `absorbed` is about to become a part of that of `root`. */
  merging(root: Node, absorbed: Node): void;
}

export class Graph {
  /** In the order in which they were added. */
  readonly nodes: Node[] = [];
  /** For a term, its place among the nodes, from 1. */
  private readonly places = new IntMap();
  /** Calls by the hash of their heads and their arguments' classes. A taken hash yields to the next. */
  private readonly signatures = new Map<number, Call>();
  /** The calls that are new, or whose arguments have changed classes. */
  private pending: Call[] = [];
  private visits = 0;

  constructor(private readonly observer: Observer) {}

  find(term: Term): Node | undefined {
    const place = this.places.get(term);
    return place === 0 ? undefined : this.nodes[place - 1];
  }

  add(term: Term): Node {
    const node = new Node(term);
    this.places.set(term, this.nodes.push(node));
    return node;
  }

  addCall(call: Call): void {
    for (const arg of call.args) if (typeof arg !== "number") arg.root.calls.push(call);
    this.pending.push(call);
  }

  separate(atom: Term, left: Node, right: Node): void {
    if (left.root === right.root) return this.observer.contradicted(atom, this.path(left, right));
    const disequality = { atom, left, right };
    left.root.disequalities.push(disequality);
    right.root.disequalities.push(disequality);
  }

  merge(x: Node, y: Node, reason: Reason): void {
    if (x.root === y.root) return;
    const obstacle = obstacleBetween(x.root, y.root);
    if (obstacle) return this.refuse(x, y, reason, obstacle);
    const [small, large] = x.root.members.length <= y.root.members.length ? [x, y] : [y, x];
    const [absorbed, root] = [small.root, large.root];
    this.observer.merging(root, absorbed);
    hang(small, large, reason);
    for (const member of absorbed.members) {
      member.root = root;
      root.members.push(member);
    }
    for (const disequality of absorbed.disequalities) root.disequalities.push(disequality);
    for (const call of absorbed.calls) {
      root.calls.push(call);
      this.pending.push(call);
    }
  }

  /** Merges the applications that have equal arguments, and tells how many it has looked at. */
  close(): number {
    let count = 0;
    while (this.pending.length > 0) {
      // An application's arguments are older than it is, so the simplest ones come first.
      const calls = this.pending.sort((a, b) => a.application.term - b.application.term);
      this.pending = [];
      count += calls.length;
      for (const call of calls) this.enter(call);
    }
    return count;
  }

  /** The path between two nodes of one class. Later merges do not change it. */
  path(from: Node, to: Node): Path {
    const visit = ++this.visits;
    for (let node: Node | undefined = from; node; node = node.parent) node.visit = visit;
    const descent: Node[] = [];
    let ancestor = to;
    for (; ancestor.visit !== visit; ancestor = ancestor.parent!) descent.push(ancestor);
    const terms = [from.term];
    const reasons: Reason[] = [];
    for (let node = from; node !== ancestor; node = node.parent!) {
      terms.push(node.parent!.term);
      reasons.push(node.reason!);
    }
    for (const node of descent.reverse()) {
      terms.push(node.term);
      reasons.push(node.reason!);
    }
    return { terms, reasons };
  }

  /** Files a call under its signature. The oldest application with a signature stands for the rest. */
  private enter(call: Call): void {
    let key = hash(0, call.application.head, NONE, NONE);
    for (const arg of call.args) key = hash(0, key, classOf(arg), NONE);
    // Small integers make the quickest keys.
    key >>= 2;
    let other = this.signatures.get(key);
    while (other && !areCongruent(call, other)) other = this.signatures.get(++key);
    if (!other || call.application.term < other.application.term) this.signatures.set(key, call);
    if (!other || other === call) return;
    const [left, right] = [other.application, call.application];
    if (call.node) this.merge(other.node!, call.node, { kind: "congruence", left, right });
    else this.observer.congruent(left, right);
  }

  private refuse(x: Node, y: Node, reason: Reason, { atom, left, right }: Disequality): void {
    const [start, end] = left.root === x.root ? [left, right] : [right, left];
    const [before, after] = [this.path(start, x), this.path(y, end)];
    this.observer.contradicted(atom, {
      terms: before.terms.concat(after.terms),
      reasons: before.reasons.concat(reason, after.reasons),
    });
  }
}

function classOf(arg: Node | number): number {
  return typeof arg === "number" ? arg : arg.root.term;
}

function areCongruent(a: Call, b: Call): boolean {
  return (
    a.application.head === b.application.head &&
    a.args.every((arg, i) => classOf(arg) === classOf(b.args[i]))
  );
}

/** A false equation between members of two classes. */
function obstacleBetween(a: Node, b: Node): Disequality | undefined {
  const [few, other] = a.disequalities.length <= b.disequalities.length ? [a, b] : [b, a];
  return few.disequalities.find(({ left, right }) => left.root === other || right.root === other);
}

/** Makes a node the root of its tree by turning the edges above it, and hangs it under another. */
function hang(node: Node, under: Node, why: Reason): void {
  let parent = under;
  let reason: Reason | undefined = why;
  for (let current: Node | undefined = node; current;) {
    const next: Node | undefined = current.parent;
    const nextReason: Reason | undefined = current.reason;
    current.parent = parent;
    current.reason = reason;
    parent = current;
    reason = nextReason;
    current = next;
  }
}
