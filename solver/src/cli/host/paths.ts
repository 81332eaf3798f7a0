/**
 * What a path really names. Two spellings may be one file, and a name such as `/dev/fd/3` or
 * `/dev/stderr` looks like a link to a file but stands for a descriptor: the file behind it belongs to
 * whoever opened it, and must not be removed or replaced.
 */
import {
  constants,
  existsSync,
  fstatSync,
  lstatSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { errorCode } from "../failure";

/** The most links that are followed, which is Linux's own limit. */
const MOST_LINKS = 40;

const OWN_DESCRIPTORS = "/proc/self/fd";

/** A path without links, or one that names a descriptor that is borrowed from another process. */
export interface Target {
  readonly path: string;
  readonly isBorrowed: boolean;
}

/** Follows links, also to a file that does not exist yet. A number is one of our descriptors. */
export function follow(name: string): Target | number {
  if (name === "/dev/stdout" || name === "/dev/stderr") return name === "/dev/stdout" ? 1 : 2;
  let next = name;
  for (let links = 0; links <= MOST_LINKS; links++) {
    const folder = realpathSync.native(dirname(next));
    const path = join(folder, basename(next));
    const owner = /^\/proc\/(\d+)(\/task\/\d+)?\/fd$/.exec(folder)?.[1];
    const isOwn = folder === "/dev/fd" || (owner && owner === readlinkSync("/proc/self"));
    if (isOwn && /^\d{1,9}$/.test(basename(path))) return Number(basename(path));
    if (owner !== undefined) return { path, isBorrowed: true };
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
      return { path, isBorrowed: false };
    }
    // `join` would cancel a `..` against the name before it, which is wrong if that is a link.
    const link = readlinkSync(path);
    next = isAbsolute(link) ? link : `${folder}/${link}`;
  }
  throw new Error("too many levels of symbolic links");
}

/**
 * A text that is the same for all names and descriptors of one file or pipe. A terminal or a socket
 * has none, since it may well be read and written at once.
 */
export function identity(file: string | number): string | undefined {
  try {
    const options = { bigint: true } as const;
    const status = typeof file === "number" ? fstatSync(file, options) : statSync(file, options);
    return status.isFile() || status.isFIFO() ? `${status.dev}:${status.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Whether an input is a plain file. Reading anything else may wait, and cannot be repeated. */
export function isPlainInput(file: string): boolean {
  try {
    return (file === "-" ? fstatSync(0) : statSync(file)).isFile();
  } catch {
    return false;
  }
}

/** Throws unless the caller has opened this descriptor. The numbers from 3 on are otherwise Node's. */
export function expectInherited(descriptor: number): void {
  if (descriptor === 1 || descriptor === 2) return;
  const refusal = new Error(`descriptor ${descriptor} is not open for writing`);
  let status: Stats;
  try {
    status = fstatSync(descriptor);
  } catch (error) {
    throw errorCode(error) === "EBADF" ? refusal : error;
  }
  const isData = status.isFile() || status.isFIFO() || status.isSocket();
  if (!isData && !status.isCharacterDevice()) throw refusal;
  if (!existsSync(OWN_DESCRIPTORS)) return;
  if (!isWritable(descriptor)) throw refusal;
  // Node talks to itself through pipes, and those are the ones of which it holds both ends.
  const isReadingEnd = (other: number): boolean =>
    identity(other) === identity(descriptor) && !isWritable(other);
  if (status.isFIFO() && readdirSync(OWN_DESCRIPTORS).map(Number).some(isReadingEnd)) {
    throw refusal;
  }
}

/** Linux shows how a descriptor was opened in the permissions of its link. */
function isWritable(descriptor: number): boolean {
  return (lstatSync(`${OWN_DESCRIPTORS}/${descriptor}`).mode & constants.S_IWUSR) !== 0;
}
