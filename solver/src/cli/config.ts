/**
 * The solver's options, as a command line sets them: a flag overrides the options file, and that
 * overrides the default. Flags and schema are both made from the solver's one table of options.
 */
import type { ErrorObject } from "ajv";
import { defaultOptions, type OptionRow, OPTIONS, type Options } from "../procedures/options";
import { kebabCase, optionNamed, rangeText } from "../script/option-values";
import type { Source } from "../formats/text/source";
import type { Arguments, Flags } from "./arguments";
import { usageError } from "./failure";
import { openInput } from "./host/input";

export function optionFlags(): Flags {
  const rows = Object.entries(OPTIONS).map(([name, row]) => [kebabCase(name), row]);
  const config = { takes: "a file name", help: "Read options from a JSON file; flags override it" };
  return { config, ...Object.fromEntries(rows) };
}

/** The JSON schema of an options file. */
export function optionsSchema(): object {
  const rows = Object.entries<OptionRow>(OPTIONS).map(([name, row]) => [
    name,
    { description: row.help, ...constraint(row), default: row.default },
  ]);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "The options of tsbtor",
    type: "object",
    properties: { $schema: { type: "string" }, ...Object.fromEntries(rows) },
    additionalProperties: false,
  };
}

function constraint(row: OptionRow): object {
  if ("choices" in row) return { enum: row.choices };
  return "min" in row
    ? { type: "integer", minimum: row.min, maximum: row.max }
    : { type: "boolean" };
}

/** The options file, if there is one. It is an input, so no output may take its place. */
export function configFiles({ values }: Arguments): string[] {
  return values.config === undefined ? [] : [String(values.config)];
}

export async function optionsOf({ values }: Arguments): Promise<Options> {
  const file = values.config as string | undefined;
  const options = { ...defaultOptions(), ...(file === undefined ? {} : await readConfig(file)) };
  for (const [name, value] of Object.entries(values)) {
    const key = optionNamed(name);
    if (key !== undefined) Object.assign(options, { [key]: value });
  }
  return options;
}

async function readConfig(file: string): Promise<Partial<Options>> {
  const source = await openInput(file);
  for (let offset = 0; source.at(offset) >= 0;) offset = source.length;
  const text = source.text(0, source.length);
  const at = (position: number): number => Buffer.byteLength(text.slice(0, position));
  let content: Record<string, unknown>;
  try {
    content = JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const [, cause = "", position] =
      /^(.*) (?:in|after) JSON at position (\d+)/.exec(message) ?? [];
    if (position === undefined) throw usageError(`${source.name}: this is not JSON: ${message}`);
    throw located(source, at(Number(position)), `this is not JSON: ${cause}`);
  }
  const { Ajv } = await import("ajv");
  const validate = new Ajv({ meta: false, validateSchema: false }).compile(optionsSchema());
  if (validate(content)) {
    return Object.fromEntries(Object.entries(content).filter(([name]) => name !== "$schema"));
  }
  const [error] = validate.errors!;
  const name: string = error.params.additionalProperty ?? error.instancePath.slice(1);
  throw located(source, at(Math.max(0, text.indexOf(`"${name}"`))), complaint(error, name));
}

function complaint({ keyword, message }: ErrorObject, name: string): string {
  const key = optionNamed(name);
  if (keyword === "additionalProperties") {
    return `unknown option ${name}${key === undefined ? "" : `; did you mean ${key}?`}`;
  }
  if (key !== undefined) return `${name} takes ${rangeText(OPTIONS[key])}`;
  return `${name || "an options file"} ${message}`;
}

function located(source: Source, offset: number, reason: string): Error {
  return usageError(source.error(offset, reason).message);
}
