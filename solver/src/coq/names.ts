/**
 * Turns the names of a problem into Coq identifiers. A name can be any text, so it is the one place
 * where a problem could put words of its own into a Coq file, or change what a statement means.
 */
import { isOnIntegers, OPERATORS } from "../term/operators";
import { operatorTable } from "./operators";

const KEYWORDS = `_ Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem
  Type Variable Eval Inline IF as at by cofix discriminated else end exists exists2 fix for forall
  fun if in is lazymatch let match mod multimatch of return then using where with`;

/** What a statement mentions, besides the operators. */
const VOCABULARY = "Z False fits array_width let_prop let_value";

/** What it mentions as well, if it has integers or declared sorts. */
const SORTED_VOCABULARY = "decidable_equality equal_by pick update let_in bit_of";

const MAX_LENGTH = 200;

export function isKeyword(word: string): boolean {
  return KEYWORDS.split(/\s+/).includes(word);
}

/** Hands out identifiers that are legal, distinct, and hide nothing that a statement uses. */
export class Names {
  private readonly taken = new Set(`${KEYWORDS} ${VOCABULARY}`.split(/\s+/));
  private readonly suffixes = new Map<string, number>();

  /** A statement that `isFinite` leaves the words for integers and declared sorts free. */
  constructor(isFinite: boolean) {
    for (const [operator, { name }] of operatorTable()) {
      if (name && !(isFinite && isOnIntegers(OPERATORS.get(operator)!))) this.taken.add(name);
    }
    if (!isFinite) for (const word of SORTED_VOCABULARY.split(" ")) this.taken.add(word);
  }

  /** Identifiers for the names. One that is legal as it stands is never taken by another. */
  claimAll(names: readonly string[]): string[] {
    const kept = names.map((name) =>
      legal(name) === name && !this.taken.has(name) ? this.claim(name) : undefined,
    );
    return names.map((name, i) => kept[i] ?? this.claim(name));
  }

  claim(wanted: string): string {
    const stem = legal(wanted);
    let name = stem;
    while (this.taken.has(name)) {
      const suffix = (this.suffixes.get(stem) ?? 0) + 1;
      this.suffixes.set(stem, suffix);
      name = `${stem}_${suffix}`;
    }
    this.taken.add(name);
    return name;
  }
}

function legal(name: string): string {
  const plain = name.slice(0, MAX_LENGTH).replace(/[^\w']/g, "_");
  return /^[A-Za-z_]/.test(plain) ? plain : `v${plain}`;
}

/** A name as it can stand in a comment, which it can neither end nor open a string in. */
export function commented(name: string): string {
  const escape = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`;
  return `|${name.replace(/[^ -~]|["*\\|]/gu, escape)}|`;
}
