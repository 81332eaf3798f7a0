/** The commands that ask about a session and change nothing in it. */
import type { Engine } from "../engine/engine";
import type { Named, Question } from "../formats/commands";
import { Unevaluable } from "../term/evaluator";
import type { Term } from "../term/terms";
import type { ArrayValue } from "../term/values";
import { operatorByZero } from "../typed/integer-forms";
import { integerText, type NumberFormat, symbolText } from "../typed/print";
import { Refusal } from "./options";
import { blockText, listText, ModelPrinter, proofText, statisticsText } from "./responses";
import type { Session } from "./session";
import type { Assignment } from "./task";
import { VERSION } from "./version";

function isAllZero(engine: Engine, table: Term): boolean {
  try {
    const { cells, otherwise } = engine.value(table) as ArrayValue;
    return otherwise === 0n && cells.every(([, element]) => element === 0n);
  } catch (error) {
    if (error instanceof Unevaluable) return false;
    throw error;
  }
}

export class Questions {
  constructor(private readonly session: Session) {}

  /** @throws {Refusal} if the question has no answer at this point. */
  answer(question: Question): string {
    const { session } = this;
    switch (question.kind) {
      case "get-option":
        return session.options.get(question.keyword) ?? "unsupported";
      case "get-info": {
        const value = this.information(question.keyword);
        if (value === undefined) return "unsupported";
        return question.keyword === "all-statistics" ? value : `(:${question.keyword} ${value})`;
      }
      case "echo":
        return question.text;
      case "get-value": {
        const model = this.model();
        return listText(question.terms.map((each) => `(${each.name} ${model.value(each)})`));
      }
      case "eval":
        // The command is z3's, whose clients are used to hexadecimal.
        return this.model("hex").value(question.term);
      case "get-model":
        return this.modelText();
      case "get-objectives":
        return this.objectives();
      case "get-assignment":
        return this.assignment();
      case "get-assertions":
        this.expectOption("produce-assertions");
        return blockText(session.kept.flatMap(({ text }) => text ?? []));
      case "get-unsat-core":
        return this.core();
      case "get-unsat-assumptions":
        return this.failedAssumptions();
      case "get-proof":
        return this.proof();
    }
  }

  modelText(): string {
    const model = this.model();
    return blockText(this.shownSymbols().map((symbol) => model.definition(symbol)));
  }

  modelValues(): Assignment[] {
    const model = this.model();
    return this.shownSymbols().map((symbol) => model.assignment(symbol));
  }

  /** The declared symbols, and the results of a division by zero unless all of those are 0. */
  private shownSymbols(): Named[] {
    const { builder, engine } = this.session;
    const { terms, types } = builder;
    const symbols = this.session.symbols();
    for (const term of builder.reservations.keys()) {
      const operator = operatorByZero(terms, term);
      if (operator === undefined || isAllZero(engine, term)) continue;
      let name = `${operator}0`;
      while (symbols.some((symbol) => symbol.name === name)) name += "!";
      symbols.push({ name, term, type: types.function([types.int], types.int) });
    }
    return symbols;
  }

  private model(usualFormat: NumberFormat = "bin"): ModelPrinter {
    const { builder, engine, settings } = this.session;
    this.expectAnswer("sat", "model");
    return new ModelPrinter(builder.terms, engine, settings.numbers ?? usualFormat);
  }

  private information(keyword: string): string | undefined {
    const { settings, level, engine, lastAnswer } = this.session;
    switch (keyword) {
      case "name":
        return '"tsbtor"';
      case "version":
        return `"${VERSION}"`;
      case "authors":
        return '"the tsbtor project"';
      case "error-behavior":
        return settings.stopOnError ? "immediate-exit" : "continued-execution";
      case "assertion-stack-levels":
        return String(level);
      case "all-statistics":
        return statisticsText(engine.statistics());
      case "reason-unknown":
        if (lastAnswer?.status === "unknown") return lastAnswer.reason;
        throw new Refusal("there is no reason, as the last answer was not unknown");
      default:
        return undefined;
    }
  }

  /** In z3's layout, with each optimum as a numeral. */
  private objectives(): string {
    const { objectives, engine } = this.session;
    this.expectAnswer("sat", "optimum");
    const lines = objectives.map(
      ({ name, term }) => ` (${name} ${integerText(engine.value(term) as bigint)})\n`,
    );
    return `(objectives\n${lines.join("")})`;
  }

  private assignment(): string {
    const model = this.model();
    const formulas = this.session.script.labels().filter(({ type }) => type.kind === "bool");
    return listText(formulas.map((each) => `(${symbolText(each.name)} ${model.value(each)})`));
  }

  private core(): string {
    const { engine, kept } = this.session;
    this.expectOption("produce-unsat-cores");
    this.expectAnswer("unsat", "unsat core");
    const core = new Set(engine.core());
    const needed = kept.filter((each) => each.labels.length > 0 && core.delete(each.formula));
    return listText(needed.map(({ labels }) => symbolText(labels[0])));
  }

  private failedAssumptions(): string {
    const assumptions = this.expectAnswer("unsat", "list of failed assumptions");
    const core = new Set(this.session.engine.core());
    return listText(assumptions.filter(({ term }) => core.delete(term)).map(({ name }) => name));
  }

  private proof(): string {
    const { session } = this;
    if (session.current === undefined) throw new Refusal(`there is no proof, as ${this.state()}`);
    const write = session.evidence("proof", false);
    if (typeof write === "string") throw new Refusal(`there is no proof, as ${write}`);
    const decoder = new TextDecoder();
    let text = "";
    write((bytes) => (text += decoder.decode(bytes, { stream: true })));
    return proofText(text);
  }

  /** Returns the assumptions of the check that gave this answer. */
  private expectAnswer(status: "sat" | "unsat", what: string): readonly Named[] {
    const { current } = this.session;
    if (current?.answer.status === status) return current.assumptions;
    throw new Refusal(`there is no ${what}, as ${this.state()}`);
  }

  private state(): string {
    const { current, lastAnswer } = this.session;
    if (current !== undefined) return `the answer was ${current.answer.status}`;
    if (lastAnswer === undefined) return "nothing has been checked";
    return "the assertions have changed since the last check";
  }

  private expectOption(name: "produce-assertions" | "produce-unsat-cores"): void {
    if (this.session.options.language[name]) return;
    throw new Refusal(`this needs the option :${name} to be true before the assertions`);
  }
}
