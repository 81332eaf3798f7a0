// Hand-written certificates about integers and declared sorts: true steps, forged ones, and statements.
import { assemble } from "../../checker/test/assemble";

const U = "(Sort |U|)";
const SYMBOLS = {
  x: "Int",
  y: "Int",
  p: "Bool",
  v: "BV",
  w: "BV",
  c: U,
  d: U,
  a: "(Array Int Int)",
  b: "(Array Int Int)",
  f: `(Array ${U} (Array Int ${U}))`,
  known: `(Array ${U} Bool)`,
  mem: "(Array Int BV)",
  ram: "(Array Int BV)",
  table: "(Array BV Int)",
  sum: "(Array (Array Int Int) Int)",
  hash: "(Array (Array BV Int) BV)",
  small: "(Array BV BV)",
};

/** A step is a conclusion and a rule. Its premise `f-1` is the step before it, and so on. */
function numbered(steps: readonly string[]): string[] {
  return steps.map((step, i) => {
    const text = step.replace(/f-(\d+)/g, (_, back) => `f${i + 1 - Number(back)}`);
    return `(step f${i + 1} ${text})`;
  });
}

/** Takes the steps, and then refutes `false`. So it is right exactly if the steps are. */
export function taking(steps: readonly string[]): string {
  const last = `f${steps.length + 1}`;
  return assemble(
    [...numbered(steps), `(assert ${last} false)(unsat ${last})`].join("\n"),
    SYMBOLS,
  );
}

/** One section for each list of assertions, which `false` makes unsatisfiable. */
export function stating(sections: readonly (readonly string[])[]): string {
  let fact = 0;
  const commands = sections.flatMap((assertions) => {
    const first = fact + 1;
    const asserts = ["false", ...assertions].map((formula) => `(assert f${++fact} ${formula})`);
    return ["(push)", ...asserts, `(unsat f${first})(pop)`];
  });
  return assemble(commands.join("\n"), SYMBOLS);
}

const [V, W, I] = ["[ubv_to_int v]", "[ubv_to_int w]", "[bound 0 Int]"];
const DOUBLE = `[lambda Int [+ ${I} ${I}]]`;
const K = `[bound 0 ${U}]`;

/** These need no classical logic. */
export const CONSTRUCTIVE_STEPS = [
  "[= x y] (axiom antisymmetry x y)",
  "[<= #i0 [* x y]] (axiom product-sign x y)",
  "[= x [+ [* y [div x y]] [mod x y]]] (axiom euclid x y)",
  "[= [div x #i0] #i0] (axiom div-by-zero x)",
  "[<= #i0 [mod x y]] (axiom mod-sign x y)",
  "[not [<= y [mod x y]]] (axiom mod-below-positive x y)",
  "[<= [+ [mod x y] y] #i-1] (axiom mod-below-negative x y)",
  `[<= #i0 ${V}] (axiom unsigned-sign v)`,
  "[= v w] (axiom unsigned-injective v w)",
  `[= [bvult v w] [not [<= ${W} ${V}]]] (axiom unsigned-less v w)`,
  `[= [+ [+ [ubv_to_int [not v]] ${V}] #i1] #i16] (axiom unsigned-not v)`,
  `[= [ubv_to_int [concat v p]] [+ [* #i2 ${V}] [ubv_to_int p]]] (axiom unsigned-concat v p)`,
  `[= [ubv_to_int [bvadd v w]] [mod [+ ${V} ${W}] #i16]] (axiom unsigned-add v w)`,
  `[= [ubv_to_int [bvmul v w]] [mod [* ${V} ${W}] #i16]] (axiom unsigned-mul v w)`,
  `[= [ubv_to_int [bvudiv v w]] [div ${V} ${W}]] (axiom unsigned-div v w)`,
  `[= [ubv_to_int [bvurem v w]] [mod ${V} ${W}]] (axiom unsigned-rem v w)`,
  "[= [ubv_to_int [int_to_bv 4 x]] [mod x #i16]] (axiom unsigned-of-integer v x)",

  "[= [* [+ x y] [+ x [* #i-1 y]]] [+ [* x x] [* [* y y] #i-1]]] (ring)",
  "[= [* [+ x y] x] [* x [+ x y]]] (ring [+ x y])",
  "[= [* [+ #i1 #i1] [div x y]] [+ [div x y] [div x y]]] (ring)",
  "[= [div #i-7 #i2] #i-4] (evaluate)",
  "[= [ubv_to_int [int_to_bv 4 #i-1]] #i15] (evaluate)",
  `[= [select ${DOUBLE} #i-3] #i-6] (evaluate)`,
  "[<= x x] (combine 1 ())",
  "[= [* #i2 x] [* #i2 y]] (suppose)",
  "[= y x] (combine 2 (-1) f-1)",
  "[not [<= x y]] (suppose)",
  "false (combine 1 (1 -1) f-1 f-2)",

  "[= [ite p x y] x] (axiom ite-then p x y)",
  "[= [ite p c d] d] (axiom ite-else p c d)",
  "[= [ite p a b] a] (axiom ite-then p a b)",
  "[= [select [store mem x v] x] v] (axiom read-hit mem x v)",
  "[= [select [store table v x] w] [select table w]] (axiom read-miss table v x w)",
  "[= [select [store f c [select f d]] c] [select f d]] (axiom read-hit f c [select f d])",
  "[= [select [store known c p] d] [select known d]] (axiom read-miss known c p d)",

  // Congruence for a function of two arguments, and for a lambda, passes through equations of maps.
  "[= c d] (suppose)",
  "[= [select f c] [select f d]] (cong f-1)",
  "[= [select [select f c] x] [select [select f d] x]] (cong f-1)",
  "[= [+ x x] [* #i2 x]] (ring)",
  `[= [+ ${I} ${I}] [* #i2 ${I}]] (instance f-1 x ${I})`,
  `[= ${DOUBLE} [lambda Int [* #i2 ${I}]]] (cong f-1)`,
  `[= [lambda Int [* #i2 ${I}]] ${DOUBLE}] (trans f-1)`,
  `[= [select ${DOUBLE} y] [+ y y]] (beta 1)`,
  `[= [select [lambda ${U} [lambda Int [bound 1 ${U}]]] c] [lambda Int c]] (beta 1)`,
  `[= [select [select [lambda Int [lambda BV [bound 0 BV]]] x] v] v] (beta 2)`,
];

export const CLASSICAL_STEPS = [
  "[= a b] (axiom extensionality a b)",
  "[= mem ram] (axiom extensionality mem ram)",
  "[select known c] (axiom forall-elim known c)",
  "[forall known] (axiom forall-intro known)",
  "[= [select [store sum a x] b] [select sum b]] (axiom read-miss sum a x b)",
  "[= [select [store hash table v] table] v] (axiom read-hit hash table v)",
];

const ELEMENT = (k: number) => `[element ${k} ${U}]`;

/** What is forged, steps that are true, and a replacement that makes them false. */
export const FORGERIES: [what: string, steps: string[], from: string, to: string][] = [
  [
    "a negative multiplier",
    ["[<= #i1 x] (suppose)", "[<= #i1 x] (combine 1 (1) f1)"],
    "[<= #i1 x] (combine 1 (1)",
    "[<= x #i1] (combine 1 (-1)",
  ],
  [
    "rounding the wrong way",
    ["[<= [* #i2 x] #i3] (suppose)", "[<= x #i1] (combine 2 (1) f1)"],
    "[<= x #i1]",
    "[<= x #i0]",
  ],
  ["division by zero", ["[= [div #i1 #i0] #i0] (evaluate)"], "] #i0]", "] #i1]"],
  [
    "an element taken to differ from another",
    [`[= ${ELEMENT(0)} ${ELEMENT(0)}] (trans)`],
    `[= ${ELEMENT(0)} ${ELEMENT(0)}] (trans)`,
    `[= [= ${ELEMENT(0)} ${ELEMENT(1)}] false] (evaluate)`,
  ],
  ["an element taken for another", [`[= ${ELEMENT(0)} ${ELEMENT(0)}] (trans)`], "0", "1"],
  [
    "a constant equal to the divisor",
    ["[<= #i2 [* #i2 x]] (suppose)", "[<= #i1 x] (combine 2 (1) f1)"],
    "[<= #i1 x]",
    "[<= #i2 x]",
  ],
  [
    "a zero divisor",
    ["false (suppose)", "[<= x x] (combine 1 (1) f1)"],
    "x] (combine 1",
    "y] (combine 0",
  ],
  [
    "an equation from an inequality",
    ["[<= #i1 x] (suppose)", "[<= #i1 x] (combine 1 (1) f1)"],
    "[<= #i1 x] (combine",
    "[= #i1 x] (combine",
  ],
  [
    "a rounded equation",
    ["[= #i1 [* #i2 x]] (suppose)", "[<= #i1 x] (combine 2 (1) f1)"],
    "[<= #i1 x]",
    "[= #i0 x]",
  ],
  ["a combination of bit-vectors", ["[= x x] (combine 1 ())"], "x x", "v v"],
  ["integers taken modulo a power of two", ["[= [+ x #i0] x] (ring)"], "#i0", "#i4294967296"],
  ["a remainder taken to be negative", ["[= [mod #i-7 #i-2] #i1] (evaluate)"], "#i1", "#i-1"],
  [
    "the modulus of another width",
    ["[= [ubv_to_int [int_to_bv 4 x]] [mod x #i16]] (axiom unsigned-of-integer v x)"],
    "#i16",
    "#i32",
  ],
  ["a sort taken to have one element", ["[= c c] (trans)"], "c] (trans)", "d] (evaluate)"],
  ["a ring of a declared sort", ["[= c c] (trans)"], "c] (trans)", "d] (ring)"],
  ["two maps taken for one", ["[= a a] (trans)"], "a] (trans)", "b] (ring)"],
  [
    "a read at another index",
    ["[= [select [store known c p] c] p] (axiom read-hit known c p)"],
    "p] c]",
    "p] d]",
  ],
];

const ALL = (sort: string, body: string) => `[forall [lambda ${sort} ${body}]]`;
const SQUARE = `[* ${I} ${I}]`;
const SHARED = `[select [select f ${K}] [+ x y]]`;

/** Between them these have each form that a statement can take. */
export const CONSTRUCTIVE_STATEMENTS = [
  [
    "[<= [+ [* #i-3 x] [+ y #i1]] [* [+ x y] [mod x y]]]",
    `[or [not [<= ${V} [div x #i2]]] [and p [=> [= x y] [not p]]]]`,
    "[xor [<= x #i100000000000000000000000] [= [int_to_bv 4 [ite p x y]] [select small w]]]",
    "[not [not [= x #i-5]]]",
  ],
  [
    "[not [= c d]]",
    "[= [select [select f [ite [= c d] c d]] [+ x y]] [select [select f [ite [= c d] c d]] x]]",
    "[select [store known c p] d]",
    "[= [select [store mem x v] y] [select [ite p mem ram] [select table [bvadd v w]]]]",
    `[not [= [select [lambda Int [+ ${SQUARE} ${SQUARE}]] x] [select [store table v x] w]]]`,
  ],
  [`[= c [select [lambda ${U} [ite p ${SHARED} ${SHARED}]] ${ELEMENT(0)}]]`],
  ["[not [= v w]]"],
];

export const CLASSICAL_STATEMENTS = [
  [ALL(U, `[=> [select known ${K}] [= ${SHARED} ${SHARED}]]`), "[not [forall known]]"],
  [
    `[not ${ALL("Int", ALL("Int", `[<= [+ ${SQUARE} ${SQUARE}] [bound 1 Int]]`))}]`,
    `[xor ${ALL("Int", `[<= x ${I}]`)} [= c d]]`,
    ALL("BV", `[<= [select table [bound 0 BV]] x]`),
    ALL("(Array Int BV)", "[= [select [bound 0 (Array Int BV)] x] v]"),
  ],
  [
    "[= a [store b x y]]",
    "[not [= mem ram]]",
    "[xor [= table [lambda BV x]] [= a b]]",
    "[= [select [store sum a x] b] [ubv_to_int [select [store hash table v] table]]]",
    "[= hash hash]",
    "[= [select [store known c p] d] [select known c]]",
  ],
  ["[not [= v w]]"],
];

/** A sum of many summands in two orders, and a chain of doublings that is 2^depth long as a tree. */
export function longSums(count: number, depth: number): string {
  const lines = ["(certificate 2)"];
  let terms = 0;
  const named = (command: string, text: string): string => {
    lines.push(`(${command} t${++terms} ${text})`);
    return `t${terms}`;
  };
  const term = (text: string): string => named("term", text);
  const symbols = Array.from({ length: count }, () => named("fresh", "Int"));
  const summands = symbols.map((symbol, i) => term(`(* #i${i + 1} ${symbol})`));
  const [up, down] = [summands, summands.toReversed()].map((list) =>
    list.reduce((sum, summand) => term(`(+ ${sum} ${summand})`)),
  );
  let doubled = up;
  for (let i = 0; i < depth; i++) doubled = term(`(+ ${doubled} ${doubled})`);
  const product = term(`(* ${down} #i${2n ** BigInt(depth)})`);
  const [left, right] = [`(* ${up} t1)`, `(* t1 ${down})`].map(term);
  lines.push(`(step f1 (= ${doubled} ${product}) (ring))(step f2 (= ${left} ${right}) (ring))`);
  symbols.forEach((symbol, i) => lines.push(`(step f${i + 3} (<= #i0 ${symbol}) (suppose))`));
  const factors = symbols.map((_, i) => i + 1).join(" ");
  const premises = symbols.map((_, i) => `f${i + 3}`).join(" ");
  lines.push(`(step f${count + 3} (<= #i0 ${down}) (combine 1 (${factors}) ${premises}))`);
  return [...lines, `(assert f${count + 4} false)(unsat f${count + 4})(end)`].join("\n");
}
