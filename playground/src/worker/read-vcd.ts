/**
 * Reads a value change dump as the library writes it: one item on each line, a time stamp before
 * each frame, and one more after the last. The waveform is drawn from the dump, so it shows the
 * same signals and values as the file that the user downloads.
 */

export interface Dumped {
  readonly name: string;
  readonly width: number;
  /** In the order of time. The first is in frame 0. */
  readonly changes: { readonly frame: number; readonly value: bigint }[];
}

export function readVcd(vcd: string): { frames: number; signals: Dumped[] } {
  const signals = new Map<string, Dumped>();
  const scopes: string[] = [];
  let frame = -1;

  function change(code: string, bits: string): void {
    signals.get(code)!.changes.push({ frame, value: BigInt(`0b${bits}`) });
  }

  for (const line of vcd.split("\n")) {
    const [first, ...rest] = line.split(" ");
    if (first === "$scope") scopes.push(rest[1]);
    else if (first === "$upscope") scopes.pop();
    else if (first === "$var") {
      const [, width, code, leaf] = rest;
      // The outermost scope is the same for all signals, and a backslash only escapes a name.
      const name = [...scopes.slice(1), leaf.replace(/^\\/, "")].join(".");
      signals.set(code, { name, width: Number(width), changes: [] });
    } else if (first.startsWith("#")) frame++;
    else if (first.startsWith("b")) change(rest[0], first.slice(1));
    else if (/^[01]/.test(first)) change(first.slice(1), first[0]);
  }
  return { frames: frame, signals: [...signals.values()] };
}
