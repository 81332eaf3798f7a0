/**
 * The table of the solver's options. A row becomes a flag, a `set-option`, an option of the library
 * and a line of the manual, so those cannot drift apart.
 */

/** One row of the option table. A switch has no range. */
export type OptionRow =
  | { readonly default: boolean; readonly help: string }
  | { readonly default: number; readonly min: number; readonly max: number; readonly help: string }
  | { readonly default: string; readonly choices: readonly string[]; readonly help: string };

const LARGEST = 2 ** 31 - 1;

function flag(on: boolean, help: string): { default: boolean; help: string } {
  return { default: on, help };
}

function count(
  value: number,
  min: number,
  max: number,
  help: string,
): { default: number; min: number; max: number; help: string } {
  return { default: value, min, max, help };
}

function choice(
  value: string,
  choices: readonly string[],
  help: string,
): { default: string; choices: readonly string[]; help: string } {
  return { default: value, choices, help };
}

/** Every option of the solver. Flags and `set-option` use the names in kebab case. */
export const OPTIONS = {
  produceProofs: flag(false, "Record what a certificate needs"),
  seed: count(0, 0, Number.MAX_SAFE_INTEGER, "Starting value of the random generators"),
  timeLimit: count(0, 0, LARGEST, "Milliseconds for each check; 0 is no limit"),
  memoryLimit: count(0, 0, LARGEST, "Megabytes of memory; 0 is no limit"),
  conflictLimit: count(0, 0, LARGEST, "SAT conflicts for each check; 0 is no limit"),
  lemmaLimit: count(0, 0, LARGEST, "Lemmas for each check; 0 is no limit"),
  rewriteLevel: count(3, 0, 3, "0 definitions only, 1 local rules, 2 passes too, 3 everything"),
  substitute: flag(true, "Replace a variable by the term that an assertion equates it with"),
  solveLinear: flag(true, "Solve a linear equation for one of its variables"),
  embeddedConstraints: flag(true, "Replace a term by the constant that an assertion fixes it to"),
  eliminateSlices: flag(true, "Split a variable whose slices are equated with terms"),
  normalise: flag(true, "Compare and shorten sums and products as polynomials"),
  skeleton: flag(false, "Assert what the Boolean skeleton implies"),
  readOverWrite: flag(true, "Rewrite a read of stores whose indices differ from its by constants"),
  sortStores: flag(true, "Sort compared stores by offset, and drop those that are overwritten"),
  extractLambdas: flag(true, "Turn runs of stores that fill, copy or make a table into lambdas"),
  mergeLambdas: flag(true, "Turn stores of one element at any indices into one lambda"),
  expandMacros: flag(true, "Expand the calls of large macros and lambdas, unless that blows up"),
  unfoldReads: flag(true, "Expand a read into cases once its lemmas have cost as much"),
  fullBeta: flag(false, "Expand every read of a lambda, a store or an ite"),
  ackermann: flag(false, "Assert congruence for every two reads of an array or function"),
  twoLevel: flag(true, "Two-level rewriting of and gates"),
  unconstrained: flag(true, "Leave out terms that a variable used once can give any value"),
  abstraction: flag(true, "Build circuits for wide products, quotients and remainders last"),
  abstractionWidth: count(32, 3, LARGEST, "The least width that is abstracted"),
  bitsAsIntegers: choice(
    "beside",
    ["never", "beside", "only"],
    "Read bit-vector arithmetic as integers, in a second search or in place of bit-blasting",
  ),
  integersAsBits: choice(
    "beside",
    ["never", "beside", "only"],
    "Encode integers as bit-vectors, in a second search or in place of the simplex",
  ),
  assertionAbstraction: count(
    0,
    0,
    LARGEST,
    "From this many assertions on, add each only when a model breaks it; 0 is never",
  ),
  approximateWidths: flag(false, "Alternate between narrowed variables and unsat cores"),
  localSearch: choice(
    "propagation",
    ["none", "propagation", "score"],
    "The first attempt at a model",
  ),
  localSearchSteps: count(0, 0, LARGEST, "Its budget; 0 is a share of what bit-blasting takes"),
  localSearchOnly: flag(false, "Go on with local search until a limit, and never bit-blast"),
  finiteModels: flag(true, "Also search with bounds on the sizes of declared sorts, which grow"),
  narrowQuantifiers: flag(true, "Equality resolution, miniscoping and early Skolemisation"),
  ematching: flag(true, "Instantiate quantifiers where their patterns match a candidate's terms"),
  quantifiers: choice(
    "all",
    ["all", "inversion", "synthesis", "bdd", "values"],
    "Where the instances of quantifiers come from, besides the values of counterexamples",
  ),
  justify: flag(true, "Check only the abstracted terms on which a model rests"),
  cellBits: count(
    512,
    0,
    2 ** 20,
    "For a design: a memory of at most this many bits becomes registers",
  ),
  keepTrace: flag(false, "Record the SAT part for outside checkers"),
  satInterval: count(2000, 1, LARGEST, "SAT: conflicts between the first rounds of inprocessing"),
  satEliminate: flag(true, "SAT: eliminate variables by resolution"),
  satSubsume: flag(true, "SAT: remove subsumed clauses and strengthen others"),
  satVivify: flag(true, "SAT: shorten clauses by propagating their negation"),
  satProbe: flag(true, "SAT: look for literals whose propagation fails"),
  satDecompose: flag(true, "SAT: substitute equivalent literals"),
  satCongruence: flag(true, "SAT: merge gates that have the same inputs"),
  satSweep: flag(true, "SAT: prove gates equal that agree under simulation"),
  satLucky: flag(true, "SAT: try a few simple assignments before the search"),
} satisfies Record<string, OptionRow>;

export type Options = {
  -readonly [Name in keyof typeof OPTIONS]: (typeof OPTIONS)[Name]["default"];
};

export function defaultOptions(): Options {
  const entries = Object.entries(OPTIONS).map(([name, row]) => [name, row.default]);
  return Object.fromEntries(entries) as Options;
}
