/**
 * The command loop: it reads a command, has the session or the questions carry it out, and sends
 * the response. It also decides what an error costs: nothing, the certificate, or the whole run.
 */
import type { Command, Script } from "../formats/commands";
import { changesMeaning } from "../formats/smtlib/meaning";
import { InputError } from "../formats/text/source";
import { Allowance } from "../procedures/allowance";
import { Unevaluable } from "../term/evaluator";
import { LimitError, type Meter, type Work } from "../term/meter";
import type { Builder } from "../typed/builder";
import { Refusal } from "./options";
import { Questions } from "./questions";
import { errorText } from "./responses";
import { Session } from "./session";
import type { Assignment, Evidence, WriterOrReason, Settings, Task } from "./task";

export class Interpreter implements Task {
  private readonly session: Session;
  private readonly questions: Questions;
  private readonly meter: Meter;
  /** For what has been read since the last check. */
  private reading: Allowance;

  constructor(
    private readonly script: Script,
    builder: Builder,
    private readonly settings: Settings,
  ) {
    this.session = new Session(script, builder, settings);
    this.questions = new Questions(this.session);
    this.meter = builder.terms.meter;
    this.reading = this.allowance("reading");
  }

  *run(): Generator<void, void> {
    for (;;) {
      try {
        const command = yield* this.read();
        if (command === undefined) return;
        if (command.kind === "check") yield* this.check(command);
        else this.respond(command, this.execute(command));
        if (this.settings.host?.interrupted?.()) break;
      } catch (error) {
        if (!this.recover(error)) return;
      }
    }
    this.session.uncertifiable ??= "the run was interrupted";
  }

  evidence(kind: Evidence, binary: boolean): WriterOrReason {
    return this.session.evidence(kind, binary);
  }

  statistics(): Record<string, number> {
    return this.session.engine.statistics();
  }

  release(): void {
    this.session.engine.release();
  }

  private allowance(activity: string): Allowance {
    return new Allowance(this.settings.options, this.settings.host ?? {}, activity);
  }

  /** The next command. One that a limit cuts short does nothing, and the checks after it tell why. */
  private *read(): Work<Command | undefined> {
    const { script, meter, reading } = this;
    try {
      if (this.settings.stopOnError && script.nextWithPauses) {
        return yield* reading.govern(meter, script.nextWithPauses());
      }
      // A client on a pipe sets the pace itself, so each command has the whole time. There is no
      // pause, as the driver would begin to catch signals, and then wait for input with them held.
      reading.renewTime();
      return reading.run(meter, () => script.next());
    } catch (error) {
      if (!(error instanceof LimitError && script.abandon)) throw error;
      const command = script.abandon(error);
      this.session.uncertifiable ??= error.message;
      this.session.current = undefined;
      return command;
    }
  }

  /** Works out a response. A limit makes that an error, after which the script goes on. */
  private print<Result>(compute: () => Result): Result {
    try {
      return this.allowance("printing").run(this.meter, compute);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      throw Object.assign(this.script.error(error.message), { harmless: true });
    }
  }

  /** Reports an error. Returns whether to go on. */
  private recover(thrown: unknown): boolean {
    const fault = thrown instanceof InputError;
    if (!(fault || thrown instanceof Refusal || thrown instanceof Unevaluable)) throw thrown;
    const error = fault ? thrown : this.script.error(thrown.message);
    this.settings.reply({ kind: "error", text: errorText(error.message), error, fault });
    if (!fault || error.harmless) return true;
    const goesOn = !this.settings.stopOnError;
    if (goesOn && this.script.isUniversal?.(error)) this.session.engine.noteRefusal();
    else this.session.uncertifiable ??= "the input has an error";
    return goesOn;
  }

  private respond(command: Command, response: string | undefined): void {
    if (command.kind === "define" && command.restated) return;
    const acknowledged = this.session.options.language["print-success"];
    const text = response ?? (acknowledged ? "success" : undefined);
    if (text !== undefined) this.settings.reply({ kind: "output", command: command.kind, text });
  }

  private *check(command: Extract<Command, { kind: "check" }>): Generator<void, void> {
    const { settings, questions } = this;
    const answer = yield* this.session.check(command);
    this.reading = this.allowance("reading");
    let shown: { model?: readonly Assignment[]; text: string } = { text: answer.status };
    try {
      if (answer.status !== "sat" || !settings.models) return;
      shown = this.print(() => ({
        model: questions.modelValues(),
        text: `sat\n${questions.modelText()}`,
      }));
    } finally {
      // The answer stands even if its model cannot be printed.
      settings.reply({ kind: "answer", answer, ...shown });
    }
  }

  /** Returns the response, if it is other than `success`. */
  private execute(command: Exclude<Command, { kind: "check" }>): string | undefined {
    const { session } = this;
    switch (command.kind) {
      case "noted":
      case "exit":
        return undefined;
      case "assert":
        return void session.assert(command);
      case "define":
        return void session.define(command.functions, command.equations);
      case "maximize":
      case "minimize":
        return void session.optimise(command.kind, command.objective);
      case "push":
      case "pop":
        return void session.changeLevel(command.kind, command.levels);
      case "reset":
      case "reset-assertions":
        return void session.reset(command.kind === "reset");
      case "set-option":
        return this.setOption(command.keyword, command.value) ? undefined : "unsupported";
      default:
        return this.print(() => this.questions.answer(command));
    }
  }

  /** Returns whether the option is supported. */
  private setOption(keyword: string, value: string): boolean {
    if (!changesMeaning(keyword, value)) return this.session.options.set(keyword, value);
    // The answers are about the standard's meaning, but the checker refuses a text with two.
    this.session.uncertifiable ??= `:${keyword} gives the input another meaning in other solvers`;
    return false;
  }
}
