/**
 * The log of a SAT core: the clauses that it was given, and those that it derived, each with its
 * hints. The hints are the clauses from which it follows by unit propagation.
 *
 * A long search derives more clauses than memory holds, and a refutation needs only some of them.
 * So the log is kept in chunks, which may go to a spool on disk. One pass backwards finds the
 * clauses that are needed, and the last use of each. A pass forwards then hands them to the writer.
 */

/** Clauses are numbered from 1 in order of creation, whether given or derived. */
export type ClauseId = number & { readonly brand: "ClauseId" };

/** Keeps copies of chunks out of memory. `read` fills a buffer of the chunk's length. */
export interface Spool {
  write(chunk: Uint8Array): number;
  read(handle: number, bytes: Uint8Array): void;
}

/** Told of a derived clause, whose literals and hints are ranges of `words`. */
export type DerivedVisitor = (
  id: ClauseId,
  words: Int32Array,
  literalStart: number,
  literalEnd: number,
  hintStart: number,
  hintEnd: number,
) => void;

/** The `lastUse` of a root. */
const FOREVER = 2 ** 31 - 1;
const CHUNK_WORDS = 1 << 16;
/** A log keeps this many chunks in memory before it uses the spool. */
const RESIDENT_CHUNKS = 8;
const NO_WORDS: Int32Array = new Int32Array(0);

/** Room that is used again and again, because the first touch of new memory costs more than a copy. */
class Scratch {
  private words = NO_WORDS;

  take(length: number): Int32Array {
    if (length > this.words.length) this.words = new Int32Array(length + (length >> 1));
    return this.words.subarray(0, length);
  }
}

/** Fetches a chunk of whole records, which is valid until the scratch room is used again. */
type Chunk = (scratch: Scratch) => Int32Array;

/** A sequence of records that only grows. */
class Log {
  /** The open chunk, of which `length` words are used. */
  words = NO_WORDS;
  length = 0;
  private readonly closed: Chunk[] = [];

  constructor(private readonly spool?: Spool) {}

  /** Makes room in the open chunk. */
  reserve(count: number): void {
    if (this.length + count <= this.words.length) return;
    if (this.words.length >= CHUNK_WORDS) this.close();
    if (this.length + count <= this.words.length) return;
    const size = this.closed.length > 0 ? CHUNK_WORDS : Math.max(16, 4 * this.words.length);
    const words = new Int32Array(Math.max(Math.min(size, CHUNK_WORDS), this.length + count));
    words.set(this.words.subarray(0, this.length));
    this.words = words;
  }

  /** Copies whole records. Many at once go straight to the spool. */
  append(records: Int32Array): void {
    if (this.isSpooling && 4 * records.length >= CHUNK_WORDS) {
      this.close();
      this.closed.push(spooled(this.spool!, records));
      return;
    }
    this.reserve(records.length);
    this.words.set(records, this.length);
    this.length += records.length;
  }

  /** All that has been written so far. */
  chunks(): Chunk[] {
    const open = this.words.subarray(0, this.length);
    return [...this.closed, resident(this.isSpooling ? open.slice() : open)];
  }

  private get isSpooling(): boolean {
    return this.spool !== undefined && this.closed.length >= RESIDENT_CHUNKS;
  }

  private close(): void {
    if (this.length === 0) return;
    const used = this.words.subarray(0, this.length);
    if (this.isSpooling) this.closed.push(spooled(this.spool!, used));
    else {
      this.closed.push(resident(used));
      this.words = NO_WORDS;
    }
    this.length = 0;
  }
}

function resident(words: Int32Array): Chunk {
  return () => words;
}

function bytesOf(words: Int32Array): Uint8Array {
  return new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
}

function spooled(spool: Spool, records: Int32Array): Chunk {
  const handle = spool.write(bytesOf(records));
  const { length } = records;
  return (scratch) => {
    const words = scratch.take(length);
    spool.read(handle, bytesOf(words));
    return words;
  };
}

/** A derived clause's record is its id, its numbers of literals and of hints, and then these. */
const HEADER_WORDS = 3;

function recordEnd(words: Int32Array, start: number): number {
  return start + HEADER_WORDS + words[start + 1] + words[start + 2];
}

export class Trace {
  inputCount = 0;
  /** Records of an id, a length and the literals. */
  private readonly inputs?: Log;
  private readonly derived: Log;

  /** Only the formats of outside checkers need the literals of the given clauses. */
  constructor(spool?: Spool, keepsInputs = true) {
    if (keepsInputs) this.inputs = new Log(spool);
    this.derived = new Log(spool);
  }

  addInput(id: ClauseId, literals: ArrayLike<number>, length: number): void {
    const { inputs } = this;
    if (!inputs) return;
    inputs.reserve(length + 2);
    const { words } = inputs;
    let end = inputs.length;
    words[end++] = id;
    words[end++] = length;
    for (let i = 0; i < length; i++) words[end++] = literals[i];
    inputs.length = end;
    this.inputCount++;
  }

  /** Copies whole records of derived clauses. */
  addDerived(records: Int32Array): void {
    this.derived.append(records);
  }

  /** Visits the given clauses in order; the literals are a range of `words`. */
  forEachInput(visit: (id: ClauseId, words: Int32Array, start: number, end: number) => void): void {
    const scratch = new Scratch();
    for (const chunk of this.inputs!.chunks()) {
      const words = chunk(scratch);
      for (let at = 0; at < words.length; at += 2 + words[at + 1]) {
        visit(words[at] as ClauseId, words, at + 2, at + 2 + words[at + 1]);
      }
    }
  }

  /** Finds the clauses that the roots depend on. */
  trim(roots: readonly ClauseId[]): Trimmed {
    const lastUse = new Int32Array(roots.reduce((last, root) => Math.max(last, root), 0) + 1);
    for (const root of roots) lastUse[root] = FOREVER;
    const [scratch, starts] = [new Scratch(), new Scratch()];
    const needed = this.derived
      .chunks()
      .reverse()
      .filter((chunk) => markUses(chunk(scratch), lastUse, starts));
    return new Trimmed(lastUse, needed.reverse(), scratch);
  }
}

/** Goes backwards through a chunk, and tells whether any of its clauses is needed. */
function markUses(words: Int32Array, lastUse: Int32Array, scratch: Scratch): boolean {
  const starts = scratch.take(Math.ceil(words.length / HEADER_WORDS));
  let count = 0;
  for (let at = 0; at < words.length && words[at] < lastUse.length; at = recordEnd(words, at)) {
    starts[count++] = at;
  }
  let isNeeded = false;
  for (let i = count - 1; i >= 0; i--) {
    const start = starts[i];
    const id = words[start];
    if (lastUse[id] === 0) continue;
    isNeeded = true;
    const end = recordEnd(words, start);
    for (let at = end - words[start + 2]; at < end; at++) {
      if (lastUse[words[at]] === 0) lastUse[words[at]] = id;
    }
  }
  return isNeeded;
}

/** The part of a trace that some roots depend on. */
export class Trimmed {
  private nextId = 1;
  private nextChunk = 0;
  private words = NO_WORDS;
  private position = 0;

  constructor(
    /** By id, up to the last root: 0 if unneeded, 2^31 - 1 for a root, else its last user. */
    readonly lastUse: Int32Array,
    private readonly chunks: readonly Chunk[],
    private readonly scratch: Scratch,
  ) {}

  /** Visits the needed clauses up to an id, in order, from where the last call stopped. */
  replay(upTo: ClauseId, input: (id: ClauseId) => void, derived: DerivedVisitor): void {
    const { lastUse } = this;
    const last = Math.min(upTo, lastUse.length - 1);
    while (this.nextId <= last) {
      const id = this.nextId++ as ClauseId;
      if (lastUse[id] === 0) continue;
      if (!this.seek(id)) {
        input(id);
        continue;
      }
      const { words, position } = this;
      const hintStart = position + HEADER_WORDS + words[position + 1];
      derived(id, words, position + HEADER_WORDS, hintStart, hintStart, recordEnd(words, position));
    }
  }

  /** Moves to the first record from this id on, and tells whether it is the id's own. */
  private seek(id: ClauseId): boolean {
    for (;;) {
      const { words, position } = this;
      if (position < words.length) {
        if (words[position] >= id) return words[position] === id;
        this.position = recordEnd(words, position);
      } else if (this.nextChunk < this.chunks.length) {
        this.words = this.chunks[this.nextChunk++](this.scratch);
        this.position = 0;
      } else return false;
    }
  }
}
