/** Clauses are numbered from 1 in order of creation, whether given or derived. */
export type ClauseId = number & { readonly brand: "ClauseId" };

/** Keeps chunks out of memory. `read` returns bytes that nothing overwrites later. */
export interface Spool {
  write(chunk: Uint8Array): number;
  read(handle: number): Uint8Array;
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
const CHUNK_WORDS = 1 << 18;
/** A log keeps this many chunks in memory before it uses the spool. */
const RESIDENT_CHUNKS = 4;
const NO_WORDS: Int32Array = new Int32Array(0);

/** Fetches a chunk of whole records. */
type Chunk = () => Int32Array;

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
    const isFull = this.words.length >= CHUNK_WORDS;
    if (isFull) this.close();
    const size = isFull ? CHUNK_WORDS : Math.max(16, 4 * this.words.length);
    const words = new Int32Array(Math.max(size, this.length + count));
    words.set(this.words.subarray(0, this.length));
    this.words = words;
  }

  /** All that has been written so far. */
  chunks(): Chunk[] {
    const open = this.words.subarray(0, this.length);
    return [...this.closed, () => open];
  }

  private close(): void {
    const used = this.words.subarray(0, this.length);
    const { spool, closed } = this;
    closed.push(spool && closed.length >= RESIDENT_CHUNKS ? spooled(spool, used) : resident(used));
    this.length = 0;
  }
}

function resident(words: Int32Array): Chunk {
  return () => words;
}

function spooled(spool: Spool, words: Int32Array): Chunk {
  const handle = spool.write(new Uint8Array(words.buffer, 0, words.byteLength));
  return () => {
    const read = spool.read(handle);
    const bytes = read.byteOffset % 4 === 0 ? read : new Uint8Array(read);
    return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  };
}

/** A derived clause's record is its id, its numbers of literals and of hints, and then these. */
const HEADER_WORDS = 3;

function recordEnd(words: Int32Array, start: number): number {
  return start + HEADER_WORDS + words[start + 1] + words[start + 2];
}

/** Every clause that one SAT solver was given or has derived, the latter with their hints. */
export class Trace {
  inputCount = 0;
  /** Records of an id, a length and the literals. Only a CNF file needs them. */
  private readonly inputs: Log;
  private readonly derived: Log;

  constructor(spool?: Spool) {
    this.inputs = new Log(spool);
    this.derived = new Log(spool);
  }

  addInput(id: ClauseId, literals: ArrayLike<number>, length: number): void {
    const { inputs } = this;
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
    const { derived } = this;
    derived.reserve(records.length);
    derived.words.set(records, derived.length);
    derived.length += records.length;
  }

  /** Visits the given clauses in order; the literals are a range of `words`. */
  forEachInput(visit: (id: ClauseId, words: Int32Array, start: number, end: number) => void): void {
    for (const chunk of this.inputs.chunks()) {
      const words = chunk();
      for (let at = 0; at < words.length; at += 2 + words[at + 1]) {
        visit(words[at] as ClauseId, words, at + 2, at + 2 + words[at + 1]);
      }
    }
  }

  /** Finds the clauses that the roots depend on. */
  trim(roots: readonly ClauseId[]): Trimmed {
    const lastUse = new Int32Array(roots.reduce((last, root) => Math.max(last, root), 0) + 1);
    for (const root of roots) lastUse[root] = FOREVER;
    const needed = this.derived
      .chunks()
      .reverse()
      .filter((chunk) => markUses(chunk(), lastUse));
    return new Trimmed(lastUse, needed.reverse());
  }
}

/** Goes backwards through a chunk, and tells whether any of its clauses is needed. */
function markUses(words: Int32Array, lastUse: Int32Array): boolean {
  const starts: number[] = [];
  for (let at = 0; at < words.length && words[at] < lastUse.length; at = recordEnd(words, at)) {
    starts.push(at);
  }
  let isNeeded = false;
  for (let i = starts.length - 1; i >= 0; i--) {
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
        this.words = this.chunks[this.nextChunk++]();
        this.position = 0;
      } else return false;
    }
  }
}
