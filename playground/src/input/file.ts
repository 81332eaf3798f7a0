/** Files: taking one from the user, and reading it as text. */
import { normalised, textOf, whole } from "../../../solver/src/formats/text/encoding";
import { element } from "../dom";
import { unpack } from "./unpack";

/** The listener gets each file that is picked with the button, or dropped anywhere on the page. */
export function onFile(listener: (file: File) => void): void {
  const picker = element<HTMLInputElement>("file");
  element("open").onclick = () => picker.click();
  picker.onchange = () => {
    const file = picker.files?.[0];
    // Without this, choosing the same file again would be no change.
    picker.value = "";
    if (file) listener(file);
  };

  function drop(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    if (file === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    listener(file);
  }

  addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  // A drop is caught on its way down, before the editor can insert the file into its text.
  addEventListener("drop", drop, { capture: true });
}

/** The file may be gzipped, and in UTF-8, UTF-16 or Latin-1. Throws an error that is fit to be shown. */
export async function readFile(file: Blob): Promise<string> {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const isGzipped = first === 0x1f && second === 0x8b;
  const raw = await unpack(file, isGzipped ? "gzip" : undefined);
  const bytes = normalised(whole(raw))() ?? new Uint8Array();
  if (bytes.includes(0)) throw new Error("it is not text");
  return textOf(bytes, 0, bytes.length);
}
