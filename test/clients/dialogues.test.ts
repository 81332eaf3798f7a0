// What each client sends and needs back, over real pipes and through the launchers of `tsbtor shim`.
import * as fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { Folder, type Running } from "../cli/support";

const folder = new Folder();
beforeAll(() => expect(folder.run("shim bin").code).toBe(0));

/**
 * Plays lines of the form `COMMAND ==> REPLY`. A line without an arrow gets `silent`, or nothing.
 * Then nothing else may have been printed, and the exit code must be 0.
 */
async function play(call: string, dialogue: string, silent?: string): Promise<void> {
  const solver = start(call);
  for (const line of dialogue.trim().split("\n")) {
    const [command, reply = silent] = line.trim().split(" ==> ");
    const text = command.includes(";") ? `${command}\n` : command;
    if (reply === undefined) solver.child.stdin.write(text);
    else expect(await solver.ask(text), command).toBe(reply);
  }
  solver.child.stdin.end();
  expect([await solver.ended, solver.out, solver.err]).toEqual([0, "", ""]);
}

function start(call: string): Running {
  const [program, ...words] = call.split(" ");
  return folder.start(program, words);
}

test.each(["boolector --smt2 -i", "bitwuzla --lang smt2 --time-limit 90000"])(
  "yosys-smtbmc calls %s, and defines names between sat and get-value",
  (call) =>
    play(
      call,
      `
      (set-option :produce-models true)
      (set-option :produce-unsat-assumptions true)
      (set-logic QF_ABV)
      (declare-fun |UNROLL#0| () (_ BitVec 2))
      (declare-fun |UNROLL#1| () Bool)
      (assert (= |UNROLL#1| (= |UNROLL#0| #b10)))
      (push 1)
      (assert |UNROLL#1|)
      (check-sat) ==> sat
      (define-fun |UNROLL#2| () (_ BitVec 2) (bvnot |UNROLL#0|))
      (declare-fun |UNROLL#3| () Bool)
      (get-value (|UNROLL#2| (or |UNROLL#3| true))) ==> ((|UNROLL#2| #b01) ((or |UNROLL#3| true) true))
      (pop 1)
      (assert (= |UNROLL#0| #b10))
      (check-sat-assuming ((not |UNROLL#1|))) ==> unsat
      (get-unsat-assumptions) ==> ((not |UNROLL#1|))
      (exit)`,
    ),
);

test("yosys-smtbmc finds --lang in the help of bitwuzla", () => {
  const { out, code } = folder.execute("bitwuzla", ["--help"]);
  expect([out.includes("--lang"), code]).toEqual([true, 0]);
});

test.each(["bitwuzla -smt2 -in -T:90", "bitwuzla --incremental --lang smt2 --tlimit=90000"])(
  "the flags and the state sort that yosys-smtbmc gives other solvers: %s",
  (call) =>
    play(
      call,
      `
      (set-logic QF_AUFBV)
      (get-option :time-limit) ==> 90000
      (declare-sort |top_s| 0)
      (declare-fun |top#0| (|top_s|) (_ BitVec 2))
      (define-fun |top_t| ((s |top_s|) (next |top_s|)) Bool (= (|top#0| next) (bvadd (|top#0| s) #b01)))
      (declare-fun s0 () |top_s|)
      (declare-fun s1 () |top_s|)
      (assert (and (|top_t| s0 s1) (= (|top#0| s0) #b11)))
      (check-sat) ==> sat
      (get-value ((|top#0| s1))) ==> (((|top#0| s1) #b00))`,
    ),
);

test("pySMT needs success for each command", () =>
  play(
    "bitwuzla",
    `
    (set-option :print-success true)
    (set-option :diagnostic-output-channel "stdout")
    (set-option :produce-models true)
    (set-option :random-seed 42)
    (set-logic QF_BV)
    (declare-sort S 0)
    (declare-fun x () (_ BitVec 4))
    (push 2)
    (assert (let ((.def_0 (bvadd x #b0001))) (let ((.def_1 (= .def_0 #b0000))) .def_1)))
    (check-sat) ==> sat
    (get-value ((let ((.def_0 (bvnot x))) .def_0))) ==> (((let ((.def_0 (bvnot x))) .def_0) #b0000))
    (pop 2)
    (assert false)
    (reset-assertions)
    (check-sat) ==> sat
    (exit)`,
    "success",
  ));

test.each([
  "boolector --smt2 -m --output-format=smt2 --no-exit-codes --incremental",
  "bitwuzla --produce-models",
])("SBV calls %s, and gets no model unasked", (call) =>
  play(
    call,
    `
    (set-option :print-success true)
    (set-option :global-declarations true)
    (set-option :produce-models true)
    (set-logic ALL) ; has queries
    (push 1)
    (declare-fun s0 () (_ BitVec 2)) ; tracks user variable "x"
    (pop 1)
    (assert (and (bvuaddo s0 #b01) (bvumul_noovfl s0 #b01)))
    (check-sat) ==> sat
    (echo "tag") ==> "tag"
    (get-value (s0)) ==> ((s0 #b11))`,
    "success",
  ),
);

test("what4, in one shot, reads an array as stores over a constant array", async () => {
  const solver = start("boolector --smt2 --incremental --output-format=smt2 -e=0");
  const verdict = await solver.ask(`(set-logic ALL)(set-option :produce-models true)
    (declare-fun a () (Array (_ BitVec 8) (_ BitVec 1)))
    (assert (distinct (select a #x01) (select a #x02)))(check-sat)`);
  expect(verdict).toBe("sat");
  expect(await solver.ask("(get-value (a))")).toMatch(
    /^\(\(a (\(store )+\(\(as const \(Array \(_ BitVec 8\) \(_ BitVec 1\)\)\) #b.\)( #b\d{8} #b.\))+\)\)$/,
  );
  solver.child.stdin.end();
  expect(await solver.ended).toBe(0);
});

test("what4, online, asks for cores and failed assumptions", () =>
  play(
    "bitwuzla --lang smt2 -t 90000",
    `
    (set-option :print-success true)
    (set-option :produce-models true)
    (set-option :global-declarations true)
    (set-option :produce-unsat-cores true)
    (set-logic ALL)
    (push 1)
    (declare-fun p () Bool)
    (declare-fun q () Bool)
    (assert (! p :named first))
    (assert (! q :named second))
    (check-sat-assuming ((not p))) ==> unsat
    (get-unsat-assumptions) ==> ((not p))
    (assert (! (not q) :named third))
    (check-sat) ==> unsat
    (get-unsat-core) ==> (second third)`,
    "success",
  ));

test("hevm sets its options once, and resets before each query", () => {
  const query = (value: string) => `(reset)
    (set-info :smt-lib-version 2.6)
    (set-logic ALL)
    (define-sort Word () (_ BitVec 256))
    (define-sort Buf () (Array Word (_ BitVec 8)))
    (declare-fun byte () (_ BitVec 8))
    (define-fun data () Buf (store ((as const Buf) #x00) (_ bv0 256) byte))
    (assert (= (select data (_ bv0 256)) ${value}))
    (check-sat) ==> sat
    (get-value (data)) ==> ((data (store ((as const (Array (_ BitVec 256) (_ BitVec 8))) #b00000000) #b${"0".repeat(256)} ${value})))`;
  return play(
    "bitwuzla --lang=smt2 --produce-models --time-limit-per=90000 --bv-solver=preprop",
    ["(set-option :print-success true)", query("#b00000001"), query("#b00000010")].join("\n"),
    "success",
  );
});

test("halmos reads declared symbols only, and a core after the error of get-model", () => {
  const query = (extra: string) =>
    folder.write(
      "query.smt2",
      `(set-option :produce-unsat-cores true)(set-logic QF_AUFBV)
      (declare-fun p_x () (_ BitVec 2))(define-fun f_evm_not ((a (_ BitVec 2))) (_ BitVec 2) (bvnot a))
      (assert (! (= (f_evm_not p_x) #b01) :named <1>))${extra}(check-sat)(get-model)`,
    );
  const ask = (file: string) =>
    folder.execute("bitwuzla", ["--produce-models", "--abstraction", file]);
  const model = "sat\n(\n  (define-fun p_x () (_ BitVec 2) #b10)\n)\n";
  expect(ask(query(""))).toEqual({ out: model, err: "", code: 0 });
  fs.appendFileSync(folder.path(query("(assert (! (= p_x #b11) :named <2>))")), "(get-unsat-core)");
  expect(ask("query.smt2").out).toMatch(/^unsat\n\(error "[^()\n]*"\)\n\(<1> <2>\)\n$/);
});

test("an error comes before the rest of its command, on one balanced line", async () => {
  const solver = start("boolector --smt2 -i");
  expect(await solver.ask("(assert (and |(| ")).toBe('(error "<stdin>:1:14: unknown symbol |[|")');
  expect(await solver.ask("true))(check-sat)")).toBe("sat");
  solver.child.kill("SIGTERM");
  expect([await solver.ended, solver.err]).toEqual(["SIGTERM", ""]);
});

test("a client that stops reading ends the solver quietly", async () => {
  const solver = start("bitwuzla");
  solver.child.stdout.destroy();
  solver.child.stdin.write("(check-sat)");
  expect([await solver.ended, solver.err]).toEqual([0, ""]);
});

test("shim replaces its own launchers, but no other program", () => {
  expect(folder.run("shim bin").out).toContain(folder.path("bin/cadical"));
  folder.write("boolector", "the real one");
  expect(folder.run("shim .").code).toBe(1);
  expect([folder.read("boolector"), folder.list("bitwuzla")]).toEqual(["the real one", []]);
});
