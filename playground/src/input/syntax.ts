/**
 * Highlighting for each input format. It only colours words and does not parse: errors come from
 * the solver's own readers. An operator is known by where it stands, not from a list, so a new
 * theory needs no change here.
 */
import { StreamLanguage, type StreamParser, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import type { Format } from "../format";

interface SmtState {
  depth: number;
  /** Whether the last token was `(` or `_`, so that a word here is a command or an operator. */
  atHead: boolean;
  /** Inside a string or a quoted name, which may span lines: the character that ends it. */
  quote?: string;
}

const SMT_BINDER = /^(let|flet|forall|exists|lambda|as|match|!|_)$/;
const SMT_SORT = /^[A-Z][a-z]\w+(\[\d+\])?$/;
const SMT_CONSTANT = /^(#[xb]\w+|[\d.]+|bv\d+(\[\d+\])?|true|false)$/;

function smtQuoted(stream: StringStream, state: SmtState, quote: string): string | null {
  const ends = stream.skipTo(quote);
  if (ends) stream.next();
  else stream.skipToEnd();
  state.quote = ends ? undefined : quote;
  return quote === '"' ? "string" : null;
}

function smtToken(stream: StringStream, state: SmtState): string | null {
  if (state.quote !== undefined) return smtQuoted(stream, state, state.quote);
  if (stream.eatSpace()) return null;
  if (stream.match(/^;.*/)) return "comment";
  const { atHead } = state;
  const first = stream.next()!;
  state.atHead = first === "(";
  if (first === '"' || first === "|") return smtQuoted(stream, state, first);
  if (first === "(" || first === ")") {
    state.depth = Math.max(0, state.depth + (first === "(" ? 1 : -1));
    return "paren";
  }
  stream.eatWhile(/[^\s();"|]/);
  const word = stream.current();
  state.atHead = word === "_";
  if (first === ":" || SMT_BINDER.test(word) || (atHead && state.depth === 1)) return "keyword";
  if (SMT_CONSTANT.test(word)) return "number";
  if (SMT_SORT.test(word)) return "typeName";
  return atHead ? "operator" : null;
}

const smtLib: StreamParser<SmtState> = {
  startState: () => ({ depth: 0, atHead: false }),
  token: smtToken,
  indent: ({ depth }, _, { unit }) => depth * unit,
  languageData: { commentTokens: { line: ";" } },
};

const BTOR_KEYWORD =
  /^(input|state|var|array|init|a?next|bad|constraint|fair|justice|output|root)$/;

/** A line is an id, an operator and its operands. The state counts the words of the line. */
const btor: StreamParser<{ words: number }> = {
  startState: () => ({ words: 0 }),
  token(stream, state) {
    if (stream.sol()) state.words = 0;
    if (stream.eatSpace()) return null;
    if (stream.match(/^;.*/)) return "comment";
    stream.eatWhile(/[^\s;]/);
    state.words++;
    const word = stream.current();
    if (state.words === 1) return null;
    if (word === "sort" || word === "bitvec") return "typeName";
    if (state.words === 2) return BTOR_KEYWORD.test(word) ? "keyword" : "operator";
    return /^-?\d+$/.test(word) ? "number" : "string";
  },
  languageData: { commentTokens: { line: ";" } },
};

const dimacs: StreamParser<unknown> = {
  token(stream) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^c.*/)) return "comment";
    if (stream.match(/^p\s+cnf/)) return "keyword";
    if (stream.match(/^0\b/)) return "paren";
    stream.eatWhile(/\S/);
    return stream.current().startsWith("-") ? "operator" : "number";
  },
  languageData: { commentTokens: { line: "c" } },
};

export const LANGUAGES: Readonly<Record<Format, Extension>> = {
  smt2: StreamLanguage.define(smtLib),
  smt1: StreamLanguage.define(smtLib),
  btor: StreamLanguage.define(btor),
  btor2: StreamLanguage.define(btor),
  cnf: StreamLanguage.define(dimacs),
};
