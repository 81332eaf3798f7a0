import type { Rule } from "../rule";
import { lambdaRules } from "./lambdas";

/** Of the rules that match a term, the first that applies is used. */
export const RULES: readonly Rule[] = [...lambdaRules];
