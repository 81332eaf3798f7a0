// Enumerations, records and other datatypes in the library.
import { expect, test } from "vitest";
import { check } from "../../checker/src/index";
import { Solver, Sort } from "../../solver/src/api/index";

const Light = Sort.enumeration("Light", ["red", "amber", "green"]);
const Signal = Sort.record("Signal", { light: Light, isOn: Sort.bool, seconds: Sort.int });
const Reply = Sort.datatype("Reply", { none: {}, some: { payload: Sort.bitVec(8) } });

test("a record's value has its fields by name, also in a model and a clone", () => {
  const solver = new Solver();
  const signal = solver.declare("signal", Signal);
  const light = signal.field("light");
  solver.assert(light.is("red").not(), light.ne(solver.construct(Light, "green")));
  solver.assert(signal.field("isOn"), signal.field("seconds").eq(30));
  expect(solver.check()).toBe("sat");
  const fields = { light: { variant: "amber", fields: {} }, isOn: true, seconds: 30n };
  expect(solver.value(signal)).toEqual({ variant: "Signal", fields });
  expect(solver.model().value(signal)).toEqual({ variant: "Signal", fields });
  expect(solver.valueText(signal)).toBe("(Signal amber true 30)");
  const clone = solver.clone();
  expect(clone.check({ assume: [clone.match(light).is("amber").not()] })).toBe("unsat");
});

test("a field of another variant is unspecified, and a refutation is certified", () => {
  const solver = new Solver({ produceProofs: true });
  const reply = solver.declare("reply", Reply);
  solver.assert(reply.is("none"), reply.field("payload").eq(7));
  expect(solver.check()).toBe("sat");
  expect(solver.model().value(reply.field("payload"))).toBe(7n);
  solver.assert(reply.eq(solver.construct(Reply, "some", { payload: 7 })));
  expect(solver.check()).toBe("unsat");
  expect(check(solver.certificate(), { expect: "any" }).sections).toEqual(["sat", "unsat"]);
});

test("terms print, show their parts, and are substituted into", () => {
  const solver = new Solver();
  const [reply, x] = [solver.declare("reply", Reply), solver.bitVec("x", 8)];
  const made = solver.construct(Reply, "some", { payload: x });
  expect(`${made.substitute([x, reply.field("payload")])}`).toBe("(some (payload reply))");
  expect(`${reply.is("none")}`).toBe("((_ is none) reply)");
  expect([made.operator, `${made.operands}`]).toEqual(["construct", "x"]);
});

test("a parsed datatype is the library's of the same variants", () => {
  const solver = new Solver();
  solver.parse(`(declare-datatype Reply ((none) (some (payload (_ BitVec 8)))))
    (declare-const reply Reply)(assert (= (payload reply) #x05))`);
  const [formula] = solver.assertions();
  expect(formula.operands.map((it) => it.operator)).toEqual(["field", "constant"]);
  const reply = solver.lookup("reply", Reply)!;
  solver.assert(reply.is("some"));
  expect(solver.check()).toBe("sat");
  expect(solver.value(reply)).toEqual({ variant: "some", fields: { payload: 5n } });
});

test("misuse is refused", () => {
  const solver = new Solver();
  const light = solver.declare("light", Light);
  const other = Sort.enumeration("Light", ["on", "off"]);
  expect(other.equals(Light)).toBe(false);
  expect(() => solver.declare("lamps", Sort.array(other, Sort.bool))).toThrow(/another sort/);
  expect(() => Sort.enumeration("E", [])).toThrow(/one variant or more/);
  expect(() => Sort.enumeration("E", ["a", "a"])).toThrow(/each name once/);
  expect(() => light.is("blue" as never)).toThrow(/a variant of Light/);
  expect(() => light.field("hue" as never)).toThrow(/a field of Light/);
  expect(() => solver.construct(Reply, "some")).toThrow(/the field .*payload/);
  expect(() => solver.construct(Reply, "none", { more: 1 })).toThrow(/only fields of/);
  expect(() => solver.construct(Reply, "some", { payload: light as never })).toThrow(
    /has sort Light/,
  );
  expect(() => solver.dump("smt2")).toThrow(/cannot write datatypes/);
});
