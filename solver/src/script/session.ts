/**
 * What a script has stated so far, and what the last check found. The interpreter changes this
 * state, and the questions of questions.ts read it.
 */
import { type Answer, Engine } from "../engine/engine";
import type { Direction } from "../engine/optimise";
import type { Command, Named, Script } from "../formats/commands";
import type { Term } from "../term/terms";
import type { Builder } from "../typed/builder";
import { limitedWriter } from "./limited";
import { ScriptOptions } from "./options";
import { type SatPart, satEvidence } from "./sat-evidence";
import type { Evidence, WriterOrReason, Settings } from "./task";

/** An assertion that may be asked about. */
interface Kept {
  readonly level: number;
  readonly formula: Term;
  readonly labels: readonly string[];
  readonly text: string | undefined;
}

export class Session {
  engine: Engine;
  readonly options: ScriptOptions;
  level = 0;
  readonly kept: Kept[] = [];
  readonly objectives: (Named & { readonly level: number })[] = [];
  /** The last check, for as long as the assertions are what it saw. */
  current: { answer: Answer; assumptions: readonly Named[] } | undefined;
  lastAnswer: Answer | undefined;
  /** Why a certificate would not speak for the whole script. */
  uncertifiable: string | undefined;
  /** The functions that are defined by recursion. A printed model leaves them out, like macros. */
  private readonly recursive: { readonly level: number; readonly symbol: Term }[] = [];
  private satPart: SatPart | undefined;
  private checks = 0;

  constructor(
    readonly script: Script,
    readonly builder: Builder,
    readonly settings: Settings,
  ) {
    this.engine = new Engine(builder.terms, settings.options, settings.host);
    this.options = new ScriptOptions(settings.options);
    this.options.language["produce-unsat-cores"] = settings.cores ?? false;
  }

  /** The symbols to which a printed model gives values. */
  symbols(): Named[] {
    const defined = new Set(this.recursive.map(({ symbol }) => symbol));
    return this.script.symbols().filter(({ term }) => !defined.has(term));
  }

  assert({ formula, labels, text }: Extract<Command, { kind: "assert" }>): void {
    const { language } = this.options;
    const tracked = labels.length > 0 && language["produce-unsat-cores"];
    const written = language["produce-assertions"] ? text?.() : undefined;
    if (tracked || written !== undefined) {
      this.kept.push({ level: this.level, formula, labels: tracked ? labels : [], text: written });
    }
    this.change();
    this.engine.assert(formula, tracked);
  }

  define(functions: readonly Term[], equations: readonly Term[]): void {
    this.change();
    for (const symbol of functions) this.recursive.push({ level: this.level, symbol });
    for (const equation of equations) this.engine.define(equation);
  }

  optimise(direction: Direction, objective: Named): void {
    this.change();
    this.objectives.push({ ...objective, level: this.level });
    this.engine.optimise({ direction, term: objective.term });
  }

  changeLevel(kind: "push" | "pop", levels: number): void {
    for (let i = 0; i < levels; i++) this.engine[kind]();
    this.level += kind === "push" ? levels : -levels;
    this.forgetAbove(this.level);
    this.options.stated = true;
    if (levels > 0) this.current = undefined;
  }

  /** Options outlive a reset, against the standard: hevm sets them once, and resets for each query. */
  reset(completely: boolean): void {
    this.engine.reset();
    this.forgetAbove(-1);
    this.level = 0;
    this.current = undefined;
    if (!completely) return;
    this.options.started = this.options.language["global-declarations"] = false;
    const { options, host } = this.settings;
    if (options.produceProofs || options.keepTrace) return;
    // With no certificate to continue, the next problem may start one.
    this.engine = new Engine(this.builder.terms, options, host);
    this.options.stated = false;
    this.uncertifiable = undefined;
  }

  *check({
    assumptions,
    partial,
    cut,
  }: Extract<Command, { kind: "check" }>): Generator<void, Answer> {
    const { engine } = this;
    this.options.started = this.options.stated = true;
    this.checks++;
    let answer: Answer = cut
      ? { status: "unknown", reason: cut }
      : yield* engine.search(assumptions.map(({ term }) => term));
    // The driver gets a last look at what happened meanwhile, before the answer goes out.
    yield;
    if (answer.status === "sat" && partial) {
      answer = { status: "unknown", reason: "incomplete" };
    }
    this.lastAnswer = answer;
    this.current = { answer, assumptions };
    const traced = answer.status === "unsat" && this.settings.options.keepTrace;
    this.satPart = traced ? engine.satPart() : undefined;
    if (answer.status === "unknown") this.uncertifiable ??= "a check gave unknown";
    return answer;
  }

  /** Writing it may take as long as all the checks were allowed. */
  evidence(kind: Evidence, binary: boolean): WriterOrReason {
    const { builder, settings, checks } = this;
    return limitedWriter(this.writerFor(kind, binary), builder.terms.meter, settings, checks);
  }

  private writerFor(kind: Evidence, binary: boolean): WriterOrReason {
    if (this.uncertifiable !== undefined) return this.uncertifiable;
    if (this.lastAnswer === undefined) return "the input has no check";
    if (kind !== "proof") return satEvidence(kind, this.satPart, binary);
    if (!this.settings.options.produceProofs) return ":produce-proofs is off";
    return (sink) => this.engine.writeCertificate(sink);
  }

  private change(): void {
    this.current = undefined;
    this.options.stated = true;
  }

  private forgetAbove(level: number): void {
    for (const list of [this.kept, this.objectives, this.recursive]) {
      while (list.length > 0 && list.at(-1)!.level > level) list.pop();
    }
  }
}
