/**
 * Counts the rules that a certificate uses. A command counts under its first word, except that a
 * `step` counts under its rule, which is the first word of its last list: `(step f3 t5 (cut f1 f2))`
 * is one `cut`. No list of rules is needed, so a new rule is counted without a change here.
 */

/** These two only frame the certificate. */
const FRAMING = ["certificate", "end"];

/** Gives each rule with its number of uses, the most frequent first. */
export function countRules(certificate: string): [rule: string, uses: number][] {
  // Quoted names and comments are tokens too, since a parenthesis inside them means nothing.
  const tokens = /\(([^\s()|;]*)|\)|\|[^|]*\||;.*/g;
  const uses = new Map<string, number>();
  let depth = 0;
  let command = "";
  let rule = "";
  for (const [token, word] of certificate.matchAll(tokens)) {
    if (token.startsWith("(")) {
      depth++;
      if (depth === 1) command = rule = word;
      if (depth === 2 && command === "step") rule = word;
    } else if (token === ")") {
      depth--;
      if (depth === 0) uses.set(rule, (uses.get(rule) ?? 0) + 1);
    }
  }
  return [...uses].filter(([name]) => !FRAMING.includes(name)).sort((a, b) => b[1] - a[1]);
}
