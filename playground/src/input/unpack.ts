/** The most that the page takes from a file or a link. A few packed bytes can stand for gigabytes. */
const MAX_MEGABYTES = 50;

/** The bytes of a blob, unpacked if a format is given. Throws an error that is fit to be shown. */
export async function unpack(blob: Blob, format?: CompressionFormat): Promise<Uint8Array> {
  const stream = format
    ? blob.stream().pipeThrough(new DecompressionStream(format))
    : blob.stream();
  const reader = stream.getReader();
  const pieces: BlobPart[] = [];
  let size = 0;
  for (;;) {
    const { done, value } = await reader.read().catch(() => {
      throw new Error("it is damaged or cut short");
    });
    if (done) return new Uint8Array(await new Blob(pieces).arrayBuffer());
    pieces.push(value);
    size += value.length;
    if (size > MAX_MEGABYTES * 1e6) {
      await reader.cancel();
      throw new Error(`it holds more than ${MAX_MEGABYTES} MB, which needs the command line`);
    }
  }
}
