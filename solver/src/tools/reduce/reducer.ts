/**
 * Structural delta debugging (Brummayer and Biere, 2009). It tries one small simplification of a
 * failing input after another, keeps each with which the input still fails, and ends when none is
 * left. The edits follow the structure of the format, so few runs are wasted on texts that do not
 * parse. A format only lists its edits, and the caller runs the program under test.
 */

/** Makes the texts that are simpler in one place, boldest first. */
export type Site = () => Iterable<string>;

/**
 * One kind of edit. It lists a text's sites in such an order that an edit leaves the positions of
 * earlier ones nearly as they are. No sequence of edits may go on for ever.
 */
export type Pass = (text: string) => readonly Site[];

export interface Reduction {
  readonly passes: readonly Pass[];
  /** Whether a text is worth trying. */
  isWellFormed(text: string): boolean;
}

/**
 * Yields ever simpler candidates, and is told of each whether it still fails. The last that did is
 * the result. No text is yielded twice.
 */
export function* reduceText(
  text: string,
  { passes, isWellFormed }: Reduction,
): Generator<string, void, boolean> {
  const tried = new Set([fingerprint(text)]);
  // A file that is malformed from the start is about a parser's failure, and may stay malformed.
  const mustParse = isWellFormed(text);
  function* attempt(site: Site): Generator<string, string | undefined, boolean> {
    for (const candidate of site()) {
      const key = fingerprint(candidate);
      if (tried.has(key)) continue;
      tried.add(key);
      if ((!mustParse || isWellFormed(candidate)) && (yield candidate)) return candidate;
    }
    return undefined;
  }
  for (let before; before !== text;) {
    before = text;
    for (const pass of passes) {
      for (let sites = pass(text), i = 0; i < sites.length;) {
        const simpler = yield* attempt(sites[i]);
        if (simpler === undefined) i++;
        else sites = pass((text = simpler));
      }
    }
  }
}

/** Sites that remove all the items, then each half, each quarter, and so on. */
export function removals<T>(items: readonly T[], without: (removed: Set<T>) => string): Site[] {
  const sites: Site[] = [];
  for (let size = items.length; size > 0; size = size > 1 ? Math.ceil(size / 2) : 0) {
    for (let end = items.length; end > 0; end -= size) {
      sites.push(() => [without(new Set(items.slice(Math.max(0, end - size), end)))]);
    }
  }
  return sites;
}

/** A hash of a text. If two texts share one, the only harm is that a candidate is not tried. */
function fingerprint(text: string): string {
  let [a, b] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = (Math.imul(b, 0x9e3779b1) + text.charCodeAt(i)) ^ (b >>> 15);
  }
  return `${text.length} ${a} ${b}`;
}
