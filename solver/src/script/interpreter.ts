import { type Answer, Engine } from "../engine/engine";
import { Unevaluable } from "../term/evaluator";
import type { Term } from "../term/terms";
import { blockText, errorText, listText, ModelPrinter, statisticsText } from "./responses";
import { type SatPart, satEvidence } from "./sat-evidence";
import type { Command, Named, Script } from "../formats/commands";
import { Refusal, ScriptOptions } from "./options";
import type { Evidence, Offer, Settings, Task } from "./task";
import { InputError } from "../formats/text/source";
import type { Builder } from "../typed/builder";
import { symbolText } from "../typed/print";
import { SizeSign, tellsSize } from "../typed/size-signs";
import { VERSION } from "./version";

/** An assertion that may be asked about. */
interface Kept {
  readonly level: number;
  readonly formula: Term;
  readonly labels: readonly string[];
  readonly text: string | undefined;
}

/** Carries out the commands of a script. */
export class Interpreter implements Task {
  private engine: Engine;
  private readonly scriptOptions: ScriptOptions;
  private readonly kept: Kept[] = [];
  private level = 0;
  /** The last check, for as long as the assertions are what it saw. */
  private current: { answer: Answer; assumptions: readonly Named[] } | undefined;
  private lastAnswer: Answer | undefined;
  private satPart: SatPart | undefined;
  /** Why a certificate would not speak for the whole script. */
  private uncertifiable: string | undefined;
  private refuted = false;
  /** The signs from before the last `reset`: a certificate is about the whole input. */
  private earlierSigns = SizeSign.None;

  constructor(
    private readonly script: Script,
    private readonly builder: Builder,
    private readonly settings: Settings,
  ) {
    this.engine = new Engine(builder.terms, settings.options, settings.host);
    this.scriptOptions = new ScriptOptions(settings.options);
    this.scriptOptions.language["produce-unsat-cores"] = settings.cores ?? false;
  }

  *run(): Generator<void, void> {
    for (;;) {
      try {
        const command = this.script.next();
        if (command === undefined) return;
        if (command.kind === "check") yield* this.check(command.assumptions);
        else this.respond(command.kind, this.execute(command));
        if (this.settings.host?.interrupted?.()) break;
      } catch (error) {
        if (!this.recover(error)) return;
      }
    }
    this.uncertifiable ??= "the run was interrupted";
  }

  evidence(kind: Evidence, binary: boolean): Offer {
    if (this.uncertifiable !== undefined) return this.uncertifiable;
    if (this.lastAnswer === undefined) return "the input has no check";
    if (kind !== "proof") return satEvidence(kind, this.satPart, binary);
    if (!this.settings.options.produceProofs) return ":produce-proofs is off";
    if (this.refuted && tellsSize(this.earlierSigns | this.builder.signs)) {
      return "the size of a declared sort matters to the input";
    }
    return (sink) => this.engine.writeCertificate(sink);
  }

  statistics(): Record<string, number> {
    return this.engine.statistics();
  }

  release(): void {
    this.engine.release();
  }

  private get model(): ModelPrinter {
    return new ModelPrinter(this.builder.terms, this.engine, this.settings.numbers ?? "bin");
  }

  /** Reports an error. Returns whether to go on. */
  private recover(thrown: unknown): boolean {
    const fault = thrown instanceof InputError;
    if (!(fault || thrown instanceof Refusal || thrown instanceof Unevaluable)) throw thrown;
    const error = fault ? thrown : this.script.error(thrown.message);
    this.settings.reply({ kind: "error", text: errorText(error.message), error, fault });
    if (!fault || error.harmless) return true;
    this.uncertifiable ??= "the input has an error";
    return !this.settings.stopOnError;
  }

  private respond(command: string, response: string | undefined): void {
    const acknowledged = this.scriptOptions.language["print-success"];
    const text = response ?? (acknowledged ? "success" : undefined);
    if (text !== undefined) this.settings.reply({ kind: "output", command, text });
  }

  private *check(assumptions: readonly Named[]): Generator<void, void> {
    const { engine, settings } = this;
    this.scriptOptions.started = this.scriptOptions.stated = true;
    let answer = yield* engine.search(assumptions.map(({ term }) => term));
    // The driver gets a last look at what happened meanwhile, before the answer goes out.
    yield;
    if (answer.status === "unsat" && this.builder.sizeMatters) {
      answer = { status: "unknown", reason: "incomplete" };
    }
    this.lastAnswer = answer;
    this.current = { answer, assumptions };
    this.refuted ||= answer.status === "unsat";
    const traced = answer.status === "unsat" && settings.options.keepTrace;
    this.satPart = traced ? engine.satPart() : undefined;
    if (answer.status === "unknown") this.uncertifiable ??= "a check gave unknown";
    if (answer.status === "sat" && settings.models) {
      const model = this.script.symbols().map((symbol) => this.model.assignment(symbol));
      settings.reply({ kind: "answer", answer, model, text: `sat\n${this.modelText()}` });
    } else {
      settings.reply({ kind: "answer", answer, text: answer.status });
    }
  }

  /** Returns the response, if it is other than `success`. */
  private execute(command: Exclude<Command, { kind: "check" }>): string | undefined {
    switch (command.kind) {
      case "noted":
      case "exit":
        return undefined;
      case "assert":
        return void this.assert(command);
      case "push":
      case "pop":
        return void this.changeLevel(command.kind, command.levels);
      case "reset":
      case "reset-assertions":
        return void this.reset(command.kind === "reset");
      case "set-option":
        return this.scriptOptions.set(command.keyword, command.value) ? undefined : "unsupported";
      case "get-option":
        return this.scriptOptions.get(command.keyword) ?? "unsupported";
      case "get-info": {
        const value = this.information(command.keyword);
        if (command.keyword === "all-statistics") return value;
        return value === undefined ? "unsupported" : `(:${command.keyword} ${value})`;
      }
      case "echo":
        return command.text;
      case "get-value":
        this.expectAnswer("sat", "model");
        return listText(command.terms.map((each) => `(${each.name} ${this.model.value(each)})`));
      case "get-model":
        this.expectAnswer("sat", "model");
        return this.modelText();
      case "get-assignment":
        return this.assignment();
      case "get-assertions":
        this.expectOption("produce-assertions");
        return blockText(this.kept.flatMap(({ text }) => text ?? []));
      case "get-unsat-core":
        return this.core();
      case "get-unsat-assumptions":
        return this.failedAssumptions();
      case "get-proof":
        return this.proof();
    }
  }

  private assert({ formula, labels, text }: Extract<Command, { kind: "assert" }>): void {
    const { language } = this.scriptOptions;
    const tracked = labels.length > 0 && language["produce-unsat-cores"];
    const written = language["produce-assertions"] ? text?.() : undefined;
    if (tracked || written !== undefined) {
      this.kept.push({ level: this.level, formula, labels: tracked ? labels : [], text: written });
    }
    this.current = undefined;
    this.scriptOptions.stated = true;
    this.engine.assert(formula, tracked);
  }

  private changeLevel(kind: "push" | "pop", levels: number): void {
    for (let i = 0; i < levels; i++) this.engine[kind]();
    this.level += kind === "push" ? levels : -levels;
    while (this.kept.length > 0 && this.kept.at(-1)!.level > this.level) this.kept.pop();
    this.scriptOptions.stated = true;
    if (levels > 0) this.current = undefined;
  }

  /** Options outlive a reset, against the standard: hevm sets them once, and resets for each query. */
  private reset(completely: boolean): void {
    this.engine.reset();
    this.kept.length = this.level = 0;
    this.current = undefined;
    if (!completely) return;
    this.earlierSigns |= this.builder.signs;
    this.builder.signs = SizeSign.None;
    this.scriptOptions.started = this.scriptOptions.language["global-declarations"] = false;
    const { options, host } = this.settings;
    if (options.produceProofs || options.keepTrace) return;
    // With no certificate to continue, the next problem may start one.
    this.engine = new Engine(this.builder.terms, options, host);
    this.scriptOptions.stated = false;
    this.uncertifiable = undefined;
  }

  private information(keyword: string): string | undefined {
    switch (keyword) {
      case "name":
        return '"tsbtor"';
      case "version":
        return `"${VERSION}"`;
      case "authors":
        return '"the tsbtor project"';
      case "error-behavior":
        return this.settings.stopOnError ? "immediate-exit" : "continued-execution";
      case "assertion-stack-levels":
        return String(this.level);
      case "all-statistics":
        return statisticsText(this.statistics());
      case "reason-unknown":
        if (this.lastAnswer?.status === "unknown") return this.lastAnswer.reason;
        throw new Refusal("there is no reason, as the last answer was not unknown");
      default:
        return undefined;
    }
  }

  private modelText(): string {
    return blockText(this.script.symbols().map((symbol) => this.model.definition(symbol)));
  }

  private assignment(): string {
    this.expectAnswer("sat", "model");
    const formulas = this.script.labels().filter(({ type }) => type.kind === "bool");
    return listText(formulas.map((each) => `(${symbolText(each.name)} ${this.model.value(each)})`));
  }

  private core(): string {
    this.expectOption("produce-unsat-cores");
    this.expectAnswer("unsat", "unsat core");
    const core = new Set(this.engine.core());
    const needed = this.kept.filter((each) => each.labels.length > 0 && core.delete(each.formula));
    return listText(needed.map(({ labels }) => symbolText(labels[0])));
  }

  private failedAssumptions(): string {
    const assumptions = this.expectAnswer("unsat", "list of failed assumptions");
    const core = new Set(this.engine.core());
    return listText(assumptions.filter(({ term }) => core.delete(term)).map(({ name }) => name));
  }

  private proof(): string {
    if (this.current === undefined) throw new Refusal(`there is no proof, as ${this.state()}`);
    const write = this.evidence("proof", false);
    if (typeof write === "string") throw new Refusal(`there is no proof, as ${write}`);
    const decoder = new TextDecoder();
    let text = "";
    write((bytes) => (text += decoder.decode(bytes, { stream: true })));
    // One s-expression, so that a client can tell where the response ends.
    return `(\n${text})`;
  }

  /** Returns the assumptions of the check that gave this answer. */
  private expectAnswer(status: "sat" | "unsat", what: string): readonly Named[] {
    if (this.current?.answer.status === status) return this.current.assumptions;
    throw new Refusal(`there is no ${what}, as ${this.state()}`);
  }

  private state(): string {
    if (this.current !== undefined) return `the answer was ${this.current.answer.status}`;
    if (this.lastAnswer === undefined) return "nothing has been checked";
    return "the assertions have changed since the last check";
  }

  private expectOption(name: "produce-assertions" | "produce-unsat-cores"): void {
    if (this.scriptOptions.language[name]) return;
    throw new Refusal(`this needs the option :${name} to be true before the assertions`);
  }
}
