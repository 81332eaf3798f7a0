// Seeded scripts for comparing readers. A script is generated well sorted, from few and awkward
// names, so that names hide and overload each other. Then it is damaged a little, as a tree or as a
// text, which leaves it near the border between what readers take and what they refuse.

type Tree = string | Tree[];

interface Name {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly sort: string;
}

const [BIT, WORD] = ["(_ BitVec 1)", "(_ BitVec 3)"];
const ARRAY = `(Array ${WORD} Bool)`;
const GRID = `(Array ${WORD} Bool ${WORD})`;
const ARROW = `(-> ${WORD} Bool)`;

const NAMES = words("a b c d e f g h i j k l |a| |b| const extract bv1 select bvnot |let| true");
const STRAY = words(`_ ! as let forall lambda |!| |as| |_| :named :note 0 3 03 #b1 #x1 "a" "a""b" ||
  Bool U S T Array -> @ not and ite store concat bvsub bvxnor bvcomp repeat false`);
const CHARACTERS = [...'|"\\#;:() \n', "#|", "|#", "\\|", '\\"', "\t", "'", ","];

const BINARY = words(`bvand bvor bvxor bvxnor bvadd bvsub bvmul bvnand bvnor bvudiv bvurem bvsdiv
  bvsrem bvsmod bvshl bvlshr bvashr`);
const Z3_BINARY = words(`bvudiv_i bvurem_i bvsdiv_i bvsrem_i bvsmod_i ext_rotate_left
  ext_rotate_right bvrol bvror`);
const PREDICATES = words(`bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge bvuaddo bvsaddo bvusubo
  bvssubo bvumulo bvsmulo bvsdivo`);

function words(text: string): string[] {
  return text.split(/\s+/);
}

function textOf(tree: Tree): string {
  return typeof tree === "string" ? tree : `(${tree.map(textOf).join(" ")})`;
}

function treeOf(text: string): Tree {
  const open: Tree[][] = [[]];
  for (const token of text.match(/[()]|[^\s()]+/g)!) {
    if (token === "(") open.push([]);
    else {
      const item = token === ")" ? open.pop()! : token;
      open.at(-1)!.push(item);
    }
  }
  return open[0][0];
}

function listsOf(tree: Tree): Tree[][] {
  return typeof tree === "string" ? [] : [tree, ...tree.flatMap(listsOf)];
}

class Generator {
  private state: number;
  private names: Name[] = [];
  /** Half of the scripts keep to the standard, so that every other solver can read them. */
  private readonly hasDialects: boolean;
  private readonly sorts: string[];

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x9e3779b1);
    this.hasDialects = this.below(2) === 0;
    this.sorts = ["Bool", "Bool", BIT, WORD, WORD, "U", ARRAY];
    if (this.hasDialects) this.sorts.push(GRID, ARROW);
  }

  script(): string {
    const commands: Tree[] = ["(declare-sort U 0)", `(define-sort S (T) (Array T Bool))`].map(
      treeOf,
    );
    commands.push(this.declare("u", [], "U"), this.declare("v", [], "U"));
    for (let i = 0; i < 4; i++) commands.push(this.declaration());
    const outer = [...this.names];
    commands.push(["push", "1"], this.declaration(), ...this.question(), ["pop", "1"]);
    this.names = outer;
    commands.push(this.declaration(), ...this.question());
    for (let edits = this.below(3); edits > 0; edits--) this.damage(commands);
    const text = commands.map(textOf).join("\n");
    if (this.below(6) > 0) return text;
    const at = this.below(text.length);
    return text.slice(0, at) + this.pick(CHARACTERS) + text.slice(at);
  }

  private below(limit: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return Math.floor(((this.state >>> 8) / 2 ** 24) * limit);
  }

  private pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  private several<T>(fewest: number, most: number, item: () => T): T[] {
    return Array.from({ length: fewest + this.below(most - fewest + 1) }, item);
  }

  private newName(): string {
    return this.below(5) === 0 ? this.pick(NAMES) : `n${this.below(1000)}`;
  }

  private sortTree(sort: string): Tree {
    return treeOf(sort === ARRAY && this.below(2) === 0 ? `(S ${WORD})` : sort);
  }

  private declare(name: string, parameters: string[], sort: string): Tree {
    this.names.push({ name, parameters, sort });
    return ["declare-fun", name, parameters.map(treeOf), this.sortTree(sort)];
  }

  private declaration(): Tree {
    const overloads = this.hasDialects && this.below(4) === 0;
    const name = overloads ? this.pick(this.names).name : this.newName();
    const sort = this.pick(this.sorts);
    const parameters = this.several(0, 2, () => this.pick(this.sorts));
    if (this.below(2) === 0) return this.declare(name, parameters, sort);
    const [variables, body] = this.under(parameters, () => this.term(sort, 2));
    this.names.push({ name, parameters, sort });
    return ["define-fun", name, variables, this.sortTree(sort), body];
  }

  private question(): Tree[] {
    return [...this.several(1, 2, () => ["assert", this.term("Bool", 3)]), ["check-sat"]];
  }

  /** New variables of these sorts, and a term in their scope. */
  private under(sorts: string[], body: () => Tree): [Tree[][], Tree] {
    const outer = this.names;
    const locals = sorts.map((sort) => ({ name: this.newName(), parameters: [], sort }));
    const isHidden = (name: string) => locals.some((local) => local.name === name);
    this.names = [...outer.filter(({ name }) => !isHidden(name)), ...locals];
    const term = body();
    this.names = outer;
    return [locals.map(({ name, sort }) => [name, treeOf(sort)]), term];
  }

  private term(sort: string, depth: number): Tree {
    const part = (of: string): Tree => this.term(of, depth - 1);
    const named = this.names.filter((it) => it.sort === sort && (depth > 0 || !it.parameters[0]));
    if (named.length > 0 && this.below(3) === 0) {
      const { name, parameters } = this.pick(named);
      const head = this.below(5) === 0 ? ["as", name, treeOf(sort)] : name;
      return parameters.length === 0 ? head : [head, ...parameters.map(part)];
    }
    if (depth <= 0) return this.literal(sort);
    const choice = this.below(10);
    if (choice === 0) return ["ite", part("Bool"), part(sort), part(sort)];
    if (choice === 1) return ["!", part(sort), ":named", this.newName()];
    if (choice === 2) {
      const sorts = this.several(1, 2, () => this.pick(this.sorts));
      const [variables, body] = this.under(sorts, () => part(sort));
      return ["let", variables.map(([name], i) => [name, part(sorts[i])]), body];
    }
    const [standard, dialects] = this.applications(sort, part);
    return this.pick(this.hasDialects ? [...standard, ...dialects] : standard)();
  }

  /** The ways to make a term of the sort: in the standard, and in dialects. */
  private applications(sort: string, part: (sort: string) => Tree): (() => Tree)[][] {
    const apply = (heads: string[], ...sorts: string[]) => {
      return (): Tree => [treeOf(this.pick(heads)), ...sorts.map(part)];
    };
    const bind = (binder: string, over: string) => (): Tree => [
      binder,
      ...this.under([over], () => part("Bool")),
    ];
    const any = this.pick(this.sorts);
    const rotations = ["(_ rotate_left 4)", "(_ rotate_right 1)", "(_ repeat 1)"];
    switch (sort) {
      case "Bool":
        return [
          [
            apply(["not"], "Bool"),
            apply(["and", "or", "xor", "=>"], ...this.several(2, 3, () => "Bool")),
            apply(["=", "distinct"], ...this.several(2, 3, () => any)),
            apply(["=", "distinct"], WORD, WORD),
            apply(PREDICATES, WORD, WORD),
            apply(["select"], ARRAY, WORD),
            bind(this.pick(["forall", "exists"]), this.pick(["Bool", WORD])),
          ],
          [
            apply(["@", "select"], ARROW, WORD),
            apply(["bvumul_noovfl", "bvsmul_noovfl", "bvsmul_noudfl"], WORD, WORD),
          ],
        ];
      case BIT:
        return [
          [apply(["bvcomp"], WORD, WORD), apply(["(_ extract 1 1)", "bvredor", "bvredand"], WORD)],
          [apply(["bvredxor"], WORD)],
        ];
      case WORD:
        return [
          [
            apply(BINARY, WORD, WORD),
            apply(["bvnot", "bvneg", ...rotations], WORD),
            apply(["(_ zero_extend 2)", "(_ sign_extend 2)", "(_ repeat 3)"], BIT),
            apply(["concat"], BIT, BIT, BIT),
          ],
          [
            apply(Z3_BINARY, WORD, WORD),
            apply(["select"], GRID, WORD, "Bool"),
            apply(["bvite"], BIT, WORD, WORD),
          ],
        ];
      case ARRAY:
        return [[apply(["store"], ARRAY, WORD, "Bool")], [bind("lambda", WORD)]];
      case GRID:
        return [[apply(["store"], GRID, WORD, "Bool", WORD)], []];
      case ARROW:
        return [[bind("lambda", WORD)], []];
      default:
        return [[() => this.literal(sort)], []];
    }
  }

  private literal(sort: string): Tree {
    if (sort === "Bool") return this.pick(["true", "false"]);
    if (sort === "U") return this.pick(["u", "v"]);
    if (sort === BIT) return `#b${this.below(2)}`;
    if (sort === WORD) return ["_", `bv${this.below(8)}`, "3"];
    if (sort === ARROW) return ["lambda", [["x", treeOf(WORD)]], this.literal("Bool")];
    return [["as", "const", treeOf(sort)], this.literal(sort === GRID ? WORD : "Bool")];
  }

  /** Changes one list inside a command. The name of the command stays. */
  private damage(commands: Tree[]): void {
    const command = this.pick(commands.filter((it) => /^(as|de)/.test(it[0] as string)));
    const list = this.pick(listsOf(command));
    const first = list === command ? 1 : 0;
    const at = first + this.below(list.length - first);
    const others = [
      () => this.pick(STRAY),
      () => this.pick(this.names).name,
      () => this.literal(this.pick(this.sorts)),
      () => treeOf(this.pick(this.sorts)),
      () => structuredClone(list[at] ?? "a"),
    ];
    const kind = this.below(6);
    if (kind === 0) list.splice(at, 1);
    else if (kind === 1) list.splice(at, 0, this.pick(others)());
    else if (kind === 2) list.splice(at, 1, list.slice(at, at + 1));
    else list.splice(at, 1, this.pick(others)());
  }
}

export function scriptOf(seed: number): string {
  return `(set-logic ALL)\n${new Generator(seed).script()}\n`;
}
