/**
 * A link carries the whole problem in its fragment, the part after `#`, which a browser never sends
 * to a server. The text is deflated and written in base64url. Deflate ends in a checksum, so a link
 * that was cut short is refused instead of being read as another problem.
 */
import { unpack } from "./unpack";

export interface Linked {
  readonly text: string;
  /** For a design, the last frame to search. */
  readonly lastFrame?: string;
}

/** Firefox takes no address longer than about this. */
const MAX_FRAGMENT = 1_000_000;

/** Throws an error that is fit to be shown. */
export async function writeFragment({ text, lastFrame }: Linked): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  if ((bytes.length * 4) / 3 > MAX_FRAGMENT) throw new Error("the problem is too large for one");
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const problem = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams(lastFrame ? { frame: lastFrame, problem } : { problem })}`;
}

/** Gives nothing if the fragment has no problem. Throws an error that is fit to be shown. */
export async function readFragment(fragment: string): Promise<Linked | undefined> {
  const fields = new URLSearchParams(fragment.slice(1));
  const problem = fields.get("problem");
  if (problem === null) return undefined;
  if (!/^[\w-]*$/.test(problem) || problem.length % 4 === 1) {
    throw new Error("it is damaged or cut short");
  }
  const binary = atob(problem.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  const text = new TextDecoder().decode(await unpack(new Blob([packed]), "deflate"));
  return { text, lastFrame: fields.get("frame") ?? undefined };
}
