// Compressed inputs. The data is made by the real xz and zstd, and a test without them is skipped.
import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { findProgram } from "../support/programs";
import { Folder, SAT } from "./support";

const LONG = `; ${"padding ".repeat(200_000)}\n${SAT}`;
const folder = new Folder({ long: LONG, more: "(assert (= x #x0))(check-sat)" });

describe.each([
  ["xz", "xz"],
  ["zstd", "zst"],
])("%s", (program, extension) => {
  const isInstalled = findProgram(program) !== undefined;
  if (!isInstalled) console.warn(`${program} is not installed: its tests are skipped`);
  const name = `a.SMT2.${extension}`;

  test.skipIf(!isInstalled)("every part of a joined file is read, also from a pipe", () => {
    // From a file the packer knows the size beforehand, and from a pipe it does not.
    folder.shell(`(cat long | ${program} -c; ${program} -c more) >${name}`);
    const expected = { out: "sat\nunsat\n", err: "", code: 0 };
    expect(folder.run(name)).toEqual(expected);
    expect(folder.shell(`cat ${name} | tsbtor --proof piped.lfsc`)).toEqual(expected);
  });

  test.skipIf(!isInstalled)("damaged data gives an error, and no answer", () => {
    folder.shell(`${program} -c more >whole`);
    const whole = fs.readFileSync(folder.path("whole"));
    const changed = Buffer.from(whole.toString("latin1").replace("#x0", "#x1"), "latin1");
    expect(changed).not.toEqual(whole);
    for (const data of [whole.subarray(0, -3), changed]) {
      const { out, err, code } = folder.run(folder.write(name, data));
      expect([out, err, code]).toEqual(["", expect.stringContaining(`undo ${program}: the`), 1]);
    }
  });
});

test.each(["gzip", "xz", "zstd"].filter(findProgram))("%s stops at the memory limit", (program) => {
  folder.shell(`head -c 9000000 /dev/zero | ${program} -1 >packed`);
  const { err, code } = folder.run("--memory-limit 16 packed");
  expect([err, code]).toEqual(["tsbtor: packed: memory ran out while unpacking\n", 1]);
});

test("bzip2 data is named for what it is", () => {
  const { err, code } = folder.run(folder.write("b.smt2", "BZh91AY&SY"));
  expect([err, code]).toEqual([expect.stringContaining("b.smt2: this is bzip2 data"), 1]);
});
