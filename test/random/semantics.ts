// What terms mean, by BigInt arithmetic. An array or function is its table, packed into one number.
import {
  type Declaration,
  INT,
  type Problem,
  questions,
  reduced,
  type Term,
  usedDeclarations,
  type Variable,
} from "./syntax";

type Operation = (a: bigint, b: bigint, width: number) => bigint | boolean;

const signed = (op: Operation): Operation => {
  return (a, b, width) => op(BigInt.asIntN(width, a), BigInt.asIntN(width, b), width);
};
const ones = (width: number) => (1n << BigInt(width)) - 1n;
const overflows = (value: bigint, width: number) => value !== BigInt.asIntN(width, value);
const capped = (amount: bigint, width: number) => (amount > width ? BigInt(width) : amount);
const rotated = (a: bigint, left: number, width: number) =>
  (a << BigInt(left)) | (a >> BigInt(width - left));

export const UNARY: Record<string, Operation> = { bvnot: (a) => ~a, bvneg: (a) => -a };

export const REDUCTIONS: Record<string, Operation> = {
  bvredand: (a, _, width) => a === ones(width),
  bvredor: (a) => a !== 0n,
};

export const BINARY: Record<string, Operation> = {
  bvadd: (a, b) => a + b,
  bvmul: (a, b) => a * b,
  bvand: (a, b) => a & b,
  bvor: (a, b) => a | b,
  bvxor: (a, b) => a ^ b,
  bvsub: (a, b) => a - b,
  bvnand: (a, b) => ~(a & b),
  bvnor: (a, b) => ~(a | b),
  bvxnor: (a, b) => ~(a ^ b),
  bvudiv: (a, b) => (b === 0n ? -1n : a / b),
  bvurem: (a, b) => (b === 0n ? a : a % b),
  bvsdiv: signed((a, b) => (b !== 0n ? a / b : a < 0n ? 1n : -1n)),
  bvsrem: signed((a, b) => (b === 0n ? a : a % b)),
  bvsmod: signed((a, b) => (b === 0n ? a : ((a % b) + b) % b)),
  bvshl: (a, b, width) => a << capped(b, width),
  bvlshr: (a, b, width) => a >> capped(b, width),
  bvashr: (a, b, width) => BigInt.asIntN(width, a) >> capped(b, width),
};

export const COMPARISONS: Record<string, Operation> = {
  bvult: (a, b) => a < b,
  bvule: (a, b) => a <= b,
  bvugt: (a, b) => a > b,
  bvuge: (a, b) => a >= b,
  bvslt: signed((a, b) => a < b),
  bvsle: signed((a, b) => a <= b),
  bvsgt: signed((a, b) => a > b),
  bvsge: signed((a, b) => a >= b),
};

export const OVERFLOWS: Record<string, Operation> = {
  bvuaddo: (a, b, width) => a + b > ones(width),
  bvusubo: (a, b) => a < b,
  bvumulo: (a, b, width) => a * b > ones(width),
  bvsaddo: signed((a, b, width) => overflows(a + b, width)),
  bvssubo: signed((a, b, width) => overflows(a - b, width)),
  bvsmulo: signed((a, b, width) => overflows(a * b, width)),
  bvsdivo: signed((a, b, width) => b !== 0n && overflows(a / b, width)),
  bvumul_noovfl: (a, b, width) => a * b <= ones(width),
  bvsmul_noovfl: signed((a, b, width) => a * b <= ones(width - 1)),
  bvsmul_noudfl: signed((a, b, width) => a * b >= ~ones(width - 1)),
};

/** Thrown for a division by zero, whose result would have to be searched for too. */
class Unspecified extends Error {}

function remainder(a: bigint, b: bigint): bigint {
  if (b === 0n) throw new Unspecified();
  const rest = a % b;
  return rest >= 0n ? rest : rest + (b < 0n ? -b : b);
}

export const ORDERINGS: Record<string, Operation> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

const OPERATIONS: Record<string, Operation> = {
  ...UNARY,
  ...REDUCTIONS,
  ...BINARY,
  ...COMPARISONS,
  ...OVERFLOWS,
  bvnego: signed((a, _, width) => overflows(-a, width)),
  ...ORDERINGS,
  "+": (a, b) => a + b,
  "*": (a, b) => a * b,
  div: (a, b) => (a - remainder(a, b)) / b,
  mod: remainder,
  abs: (a) => (a < 0n ? -a : a),
  ubv_to_int: (a) => a,
  sbv_to_int: signed((a) => a),
  int_to_bv: (a) => a,
  bvcomp: (a, b) => a === b,
  not: UNARY.bvnot,
  and: BINARY.bvand,
  or: BINARY.bvor,
  xor: BINARY.bvxor,
  "=>": (a, b) => a <= b,
};

type Values = Record<string, bigint>;

function tableOf(size: number, bits: number, cell: (index: bigint) => bigint): bigint {
  let table = 0n;
  for (let i = BigInt(size) - 1n; i >= 0n; i--) table = (table << BigInt(bits)) | cell(i);
  return table;
}

function applied(term: Term, args: bigint[], values: Values, declared: readonly Declaration[]) {
  const { parameters = [], body } = declared.find(({ name }) => name === term.name) ?? {};
  if (body) {
    const given = Object.fromEntries(parameters.map(({ name }, i) => [name, args[i]]));
    return evaluate(body, { ...values, ...given }, declared);
  }
  const cell = parameters.reduce((at, { sort }, i) => (at << BigInt(sort.bits)) | args[i], 0n);
  if (term.sort === INT) return values[term.name!];
  return values[term.name!] >> (cell * BigInt(term.sort.bits));
}

function unreduced(term: Term, values: Values, declared: readonly Declaration[]) {
  const { op, sort, indices = [] } = term;
  if (op === "literal") return term.value!;
  if (op === "const" || op === "lambda") {
    return tableOf(2 ** sort.index!.bits, sort.element!.bits, (index) =>
      evaluate(term.args[0], { ...values, [term.name ?? ""]: index }, declared),
    );
  }
  if (term.binds) {
    const size = 2 ** term.binds.bits;
    const table = tableOf(size, 1, (value) =>
      evaluate(term.args[0], { ...values, [term.name!]: value }, declared),
    );
    return op === "forall" ? table === ones(size) : table !== 0n;
  }
  const args = term.args.map((arg) => evaluate(arg, values, declared));
  const [a, b, c] = args;
  const width = term.args[0]?.sort.bits;
  switch (op) {
    case "name":
      return applied(term, args, values, declared);
    case "=":
      return args.every((arg) => arg === a);
    case "distinct":
      return new Set(args).size === args.length;
    case "ite":
      return a === 1n ? b : c;
    case "select":
      return a >> (b * BigInt(sort.bits));
    case "store": {
      const at = b * BigInt(sort.element!.bits);
      return (a & ~(ones(sort.element!.bits) << at)) | (c << at);
    }
    case "-":
      return args.length === 1 ? -a : a - b;
    case "divisible":
      return a % BigInt(indices[0]) === 0n;
    case "concat":
      return (a << BigInt(term.args[1].sort.bits)) | b;
    case "extract":
      return a >> BigInt(indices[1]);
    case "zero_extend":
      return a;
    case "sign_extend":
      return BigInt.asIntN(width, a);
    case "repeat":
      return tableOf(indices[0], width, () => a);
    case "rotate_left":
      return rotated(a, indices[0] % width, width);
    case "rotate_right":
      return rotated(a, width - (indices[0] % width), width);
    default: {
      const operate = (x: bigint, y: bigint) => BigInt(OPERATIONS[op](x, y, width));
      return args.length === 1 ? operate(a, 0n) : args.reduce(operate);
    }
  }
}

export function evaluate(
  term: Term,
  values: Values,
  declared: readonly Declaration[] = [],
): bigint {
  return reduced(term.sort, BigInt(unreduced(term, values, declared)));
}

function tableBits({ sort, parameters, box }: Declaration): number {
  return parameters.reduce(
    (bits, parameter: Variable) => bits * 2 ** parameter.sort.bits,
    box ?? sort.bits,
  );
}

/** The most bits that are searched, and the most that one term's table may have. */
const SEARCHED_BITS = 12;
const TABLE_BITS = 300;

/** The answer to each check by trying every assignment, unless there are too many. */
export function bruteForce(problem: Problem): ("sat" | "unsat")[] | undefined {
  const declared = usedDeclarations(problem);
  const symbols = declared.filter(({ body }) => !body);
  const bits = symbols.reduce((sum, symbol) => sum + tableBits(symbol), 0);
  const isSmall = ({ sort, binds, args }: Term): boolean =>
    (sort === INT || sort.bits <= TABLE_BITS) && binds?.bits !== Infinity && args.every(isSmall);
  const asked = questions(problem);
  const roots = [...asked.flat(), ...declared.flatMap(({ body }) => body ?? [])];
  if (bits > SEARCHED_BITS || !roots.every(isSmall)) return undefined;

  const answer = (formulas: Term[]) => {
    for (let choice = 0n; choice < 1 << bits; choice++) {
      const values: Values = {};
      let rest = choice;
      for (const symbol of symbols) {
        const lowBits = symbol.box ? BigInt.asIntN : BigInt.asUintN;
        values[symbol.name] = lowBits(tableBits(symbol), rest);
        rest >>= BigInt(tableBits(symbol));
      }
      if (formulas.every((formula) => evaluate(formula, values, declared) === 1n)) return "sat";
    }
    return "unsat";
  };
  try {
    return asked.map(answer);
  } catch (error) {
    if (error instanceof Unspecified) return undefined;
    throw error;
  }
}
