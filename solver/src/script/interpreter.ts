/**
 * The command loop: it reads a command, has the session or the questions carry it out, and sends
 * the response. It also decides what an error costs: nothing, the certificate, or the whole run.
 */
import type { Command, Script } from "../formats/commands";
import { changesMeaning } from "../formats/smtlib/meaning";
import { InputError } from "../formats/text/source";
import { Unevaluable } from "../term/evaluator";
import type { Builder } from "../typed/builder";
import { Refusal } from "./options";
import { Questions } from "./questions";
import { errorText } from "./responses";
import { Session } from "./session";
import type { Evidence, Offer, Settings, Task } from "./task";

export class Interpreter implements Task {
  private readonly session: Session;
  private readonly questions: Questions;

  constructor(
    private readonly script: Script,
    builder: Builder,
    private readonly settings: Settings,
  ) {
    this.session = new Session(script, builder, settings);
    this.questions = new Questions(this.session);
  }

  *run(): Generator<void, void> {
    for (;;) {
      try {
        const command = this.script.next();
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

  evidence(kind: Evidence, binary: boolean): Offer {
    return this.session.evidence(kind, binary);
  }

  statistics(): Record<string, number> {
    return this.session.engine.statistics();
  }

  release(): void {
    this.session.engine.release();
  }

  /** Reports an error. Returns whether to go on. */
  private recover(thrown: unknown): boolean {
    const fault = thrown instanceof InputError;
    if (!(fault || thrown instanceof Refusal || thrown instanceof Unevaluable)) throw thrown;
    const error = fault ? thrown : this.script.error(thrown.message);
    this.settings.reply({ kind: "error", text: errorText(error.message), error, fault });
    if (!fault || error.harmless) return true;
    this.session.uncertifiable ??= "the input has an error";
    return !this.settings.stopOnError;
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
    if (answer.status === "sat" && settings.models) {
      const model = questions.modelValues();
      settings.reply({ kind: "answer", answer, model, text: `sat\n${questions.modelText()}` });
    } else {
      settings.reply({ kind: "answer", answer, text: answer.status });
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
        return this.questions.answer(command);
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
