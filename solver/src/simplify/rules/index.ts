import type { Rule } from "../rule";
import { arithmeticRules } from "./arithmetic";
import { arrayRules } from "./arrays";
import { bitwiseRules } from "./bitwise";
import { choiceRules } from "./choices";
import { comparisonRules } from "./comparisons";
import { integerRules } from "./integers";
import { lambdaRules } from "./lambdas";
import { nonlinearRules } from "./nonlinear";
import { orderRules } from "./order";
import { quantifierRules } from "./quantifiers";
import { sliceRules } from "./slices";

export const BIT_VECTOR_RULES: readonly Rule[] = [
  ...bitwiseRules,
  ...choiceRules,
  ...sliceRules,
  ...arithmeticRules,
  ...nonlinearRules,
  ...comparisonRules,
  ...orderRules,
];

/** Of the rules that match a term, the first that applies is used. */
export const RULES: readonly Rule[] = [
  ...BIT_VECTOR_RULES,
  ...integerRules,
  ...arrayRules,
  ...lambdaRules,
  ...quantifierRules,
];
