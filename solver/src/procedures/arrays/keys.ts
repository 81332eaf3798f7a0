/**
 * Groups index terms by their values in one candidate. Each group has a key, and two reads of an
 * array are of the same cell exactly if their keys are the same.
 *
 * A constant array also has a value at all the indices that no term names. These behave alike, so
 * one spare key stands for them all. An index that is itself an array has no bits to compare, and
 * is grouped by the truth of its equations with the other such indices.
 */
import type { Proof } from "../../proof/facts";
import { Op } from "../../term/operators";
import { isArray, isDatatype, isDeclared, type Sort } from "../../term/sorts";
import type { Term, Terms } from "../../term/terms";
import { nthValue, valueTerm } from "../../term/values";
import { replace, subterms } from "../../term/walk";
import type { Candidate } from "../procedure";

/** The index terms that have one value in a candidate. */
export interface Key {
  readonly id: number;
  /** The first of them. */
  readonly term: Term;
  /** False while no term of the problem has the value. */
  used: boolean;
}

/** The indices that lead from an array down to a bit-vector, outermost first. */
export interface Indices {
  readonly term: Term;
  readonly key: Key;
  readonly rest: Indices | undefined;
  /** A positive number that lists with the same values share. */
  readonly id: number;
}

/** The keys of one sort. */
interface Domain {
  readonly keys: Key[];
  readonly byValue: Map<bigint, Key>;
  /** For an array sort, the terms that have been classified. */
  readonly members: Term[];
  /** The values before this one are all used. */
  next: number;
}

/** The one formula that stands for the equality of two indices. */
export function indexEquation(terms: Terms, a: Term, b: Term): Term {
  return a < b ? terms.equal(a, b) : terms.equal(b, a);
}

export class Keys {
  /** The index terms that are arrays. */
  readonly arrays: Term[] = [];
  private readonly terms: Terms;
  private readonly byTerm = new Map<Term, Key>();
  private readonly domains = new Map<Sort, Domain>();
  private readonly lists = new Map<Key, Map<number, number>>();
  private ids = 0;

  constructor(
    private readonly proof: Proof,
    private readonly candidate: Candidate,
  ) {
    this.terms = proof.terms;
  }

  of(index: Term): Key {
    const key = this.find(index);
    key.used = true;
    return key;
  }

  /**
   * The key of the index of a read. The laws of a datatype read its members at every value, the spare
   * one too, so such a read does not count as a use.
   */
  ofRead(read: Term): Key {
    const { terms } = this;
    const index = terms.operand(read, 1);
    if (!isDatatype(terms.sort(index))) return this.of(index);
    let head = read;
    while (terms.op(head) === Op.Select) head = terms.operand(head, 0);
    return terms.op(head) === Op.Member ? this.find(index) : this.of(index);
  }

  /** Puts an index in front of others. */
  prepend(term: Term, key: Key, rest: Indices | undefined): Indices {
    if (!rest) return { term, key, rest, id: key.id };
    let ids = this.lists.get(key);
    if (!ids) this.lists.set(key, (ids = new Map()));
    let id = ids.get(rest.id);
    if (!id) ids.set(rest.id, (id = ++this.ids));
    return { term, key, rest, id };
  }

  /** The keys of a sort so far. The list grows. */
  all(sort: Sort): readonly Key[] {
    return this.domain(sort).keys;
  }

  /** A key that stands for all the values that no index has, if there are any. */
  spare(sort: Sort): Key | undefined {
    const { terms } = this;
    const domain = this.domain(sort);
    if (isDatatype(sort)) return this.spareConstructed(sort, domain);
    // A declared sort may have no values but those of the problem's terms, so it is given no others.
    const listed = isDeclared(sort) ? this.candidate.termsOf(sort) : undefined;
    for (
      const size = listed?.length ?? 2 ** terms.sorts.bits(sort);
      domain.next < size;
      domain.next++
    ) {
      if (domain.byValue.get(BigInt(domain.next))?.used) continue;
      const term =
        listed?.[domain.next] ?? valueTerm(terms, sort, nthValue(terms, sort, domain.next));
      const key = this.find(term);
      if (!key.used) return key;
    }
    return undefined;
  }

  /** Gives every value of a small sort a key that is used. */
  exhaust(sort: Sort): void {
    for (let key; (key = this.spare(sort));) key.used = true;
  }

  /** A datatype has values that no term has, so its constructors' applications are tried in turn. */
  private spareConstructed(sort: Sort, domain: Domain): Key | undefined {
    const { terms, candidate } = this;
    const sizeOf = (declared: Sort): number => candidate.termsOf(declared).length;
    for (; domain.next < terms.sorts.count(sort, sizeOf); domain.next++) {
      const value = valueTerm(terms, sort, nthValue(terms, sort, domain.next, sizeOf));
      const names = new Map<Term, Term>();
      for (const part of subterms(terms, [value])) {
        if (terms.op(part) !== Op.Element) continue;
        names.set(part, candidate.termsOf(terms.sort(part))[Number(terms.value(part))]);
      }
      const key = this.find(replace(terms, value, names));
      if (!key.used) return key;
    }
    return undefined;
  }

  private find(index: Term): Key {
    let key = this.byTerm.get(index);
    if (key) return key;
    const sort = this.terms.sort(index);
    const domain = this.domain(sort);
    if (isArray(sort)) key = this.classify(index, domain) ?? this.add(index, domain);
    else {
      const value = this.candidate.value(index);
      key = domain.byValue.get(value);
      if (!key) domain.byValue.set(value, (key = this.add(index, domain)));
    }
    this.byTerm.set(index, key);
    return key;
  }

  private add(term: Term, domain: Domain): Key {
    const key = { id: ++this.ids, term, used: false };
    domain.keys.push(key);
    return key;
  }

  /** An array has no bits, so its key is read off its equations with the other indices. */
  private classify(index: Term, { members }: Domain): Key | undefined {
    const { terms, candidate, byTerm } = this;
    const equal = members.map((member) => candidate.holds(indexEquation(terms, index, member)));
    const twin = members[equal.indexOf(true)];
    const key = byTerm.get(twin);
    members.forEach((member, i) => {
      if (equal[i] === (byTerm.get(member) === key)) return;
      if (equal[i]) this.learnTransitivity(twin, index, member);
      else this.learnTransitivity(index, twin, member);
    });
    members.push(index);
    this.arrays.push(index);
    return key;
  }

  private learnTransitivity(a: Term, middle: Term, b: Term): void {
    const { terms, proof } = this;
    const [first, last] = a < b ? [a, b] : [b, a];
    const hypotheses = [indexEquation(terms, first, middle), indexEquation(terms, middle, last)];
    const links = hypotheses.map((hypothesis) => proof.suppose(hypothesis));
    const fact = proof.trans(first, last, links);
    this.candidate.learn({ hypotheses, conclusion: terms.equal(first, last), fact });
  }

  private domain(sort: Sort): Domain {
    let domain = this.domains.get(sort);
    if (!domain) {
      this.domains.set(sort, (domain = { keys: [], byValue: new Map(), members: [], next: 0 }));
    }
    return domain;
  }
}
