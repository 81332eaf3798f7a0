import { describe, expect, test } from "vitest";
import { Random } from "../../solver/src/term/random";
import { match } from "../../solver/src/simplify/matcher";
import { BIT_VECTOR_RULES } from "../../solver/src/simplify/rules";
import { Op, SHAPES } from "../../solver/src/term/operators";
import { parsePattern } from "../../solver/src/term/patterns";
import { evaluators, LARGE_WIDTHS, SMALL_WIDTHS, trickyValue } from "../../solver/test/words";
import { checkSequents, newTools } from "./support";

/** What a pattern's variable stands for, besides a symbol: rules look this far into their operands. */
const FILLERS = [
  "#k",
  "(concat p q)",
  "(concat #k p)",
  "(not p)",
  "(bvadd p q)",
  "(bvadd p #k)",
  "(sign_extend p)",
].map(parsePattern);

/** A random term of the pattern and the width, or nothing if the choices did not fit together. */
function instanceOf(terms, random, root, rootWidth, wordWidth) {
  const bound = new Map();
  const misfit = new Error();
  const need = (holds) => {
    if (!holds) throw misfit;
  };
  const make = (pattern, width, inner = false) => {
    if (pattern.kind === "literal") {
      need((pattern.width ?? width) === width);
      return terms.constant(width, pattern.value(width));
    }
    if (pattern.kind === "variable") {
      const name = inner ? `${pattern.name} ${width}` : pattern.name;
      if (!bound.has(name)) {
        const isPlain = inner || random.below(3) > 0;
        if (pattern.constant) bound.set(name, terms.constant(width, trickyValue(random, width)));
        else
          bound.set(name, isPlain ? terms.symbol(width) : make(random.pick(FILLERS), width, true));
      }
      need(terms.width(bound.get(name)) === width);
      return bound.get(name);
    }
    const { op, operands } = pattern;
    const known = bound.has(operands[0].name) ? terms.width(bound.get(operands[0].name)) : 0;
    if (op === Op.Extract) {
      const whole = known || width + random.below(wordWidth + 1);
      need(whole >= width);
      const low = random.pick([0, whole - width, random.below(whole - width + 1)]);
      return terms.extract(make(operands[0], whole, inner), low + width - 1, low);
    }
    let widths = [width, width];
    if (op === Op.Concat || op === Op.SignExtend) {
      need(width > 1);
      const first = random.pick([width >> 1, 1 + random.below(width - 1)]);
      widths = [first, width - first];
    } else if (op === Op.Ite) widths = [1, width, width];
    else if (op === Op.Equal || SHAPES[op] === "test") {
      need(width === 1);
      widths = [wordWidth, wordWidth];
    }
    const parts = operands.map((operand, i) => make(operand, widths[i], inner));
    return op === Op.SignExtend ? terms.signExtend(parts[0], widths[1]) : terms.make(op, ...parts);
  };
  try {
    return make(root, rootWidth);
  } catch (error) {
    if (error !== misfit) throw error;
  }
}

/** Uses of the rule at a width: the matched term, the result and the proof. */
function* usesOf(rule, tools, random, width, wanted) {
  const { terms } = tools;
  const pattern = parsePattern(rule.pattern);
  const isTest = pattern.op === Op.Equal || SHAPES[pattern.op] === "test";
  for (let tries = 0; tries < 400 && wanted > 0; tries++) {
    const term = instanceOf(terms, random, pattern, isTest ? 1 : width, width);
    const found = term && match(terms, pattern, term);
    const result = found && rule.apply(found, tools);
    if (result === undefined || result === term) continue;
    wanted--;
    yield { term, result, prove: () => rule.prove(found, result, tools, pattern) };
  }
}

describe("each rewrite rule keeps the value, and tscheck accepts its proof", () => {
  test.each(BIT_VECTOR_RULES.map((rule) => [rule.name, rule]))("%s", (_, rule) => {
    const tools = newTools();
    const { terms } = tools;
    const random = new Random(1);
    const sequents = [];
    for (const width of [...SMALL_WIDTHS, ...LARGE_WIDTHS]) {
      for (const { term, result, prove } of usesOf(
        rule,
        tools,
        random,
        width,
        width <= 4 ? 4 : 1,
      )) {
        const conclusion = terms.equal(term, result);
        const all = [...evaluators(terms, [conclusion], random)];
        expect(
          all.every((evaluator) => evaluator.bits(conclusion) === 1n),
          `width ${width}`,
        ).toBe(true);
        if (width <= 32)
          sequents.push({ hypotheses: [], conclusion, fact: tools.proof.later(prove) });
      }
    }
    expect(sequents.length).toBeGreaterThan(0);
    expect(checkSequents(tools, sequents)).toMatchObject({ ok: true });
  });
});
