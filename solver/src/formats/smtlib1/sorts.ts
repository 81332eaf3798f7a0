/** The sorts of SMT-LIB 1.2. Each is one word, such as `BitVec[8]` or `Array[32:8]`. */
import type { Type, Types } from "../../typed/types";
import type { Lexer } from "../smtlib/lexer";
import { missingTheory } from "../smtlib/theories";
import { excerpt } from "../text/source";

export class SortReader {
  /** The value of `:logic`, which may bring sorts that need no declaration. */
  logic = "";
  private readonly declared = new Map<string, Type>();
  private readonly ofLogic = new Map<string, Type>();

  constructor(
    private readonly lexer: Lexer,
    private readonly types: Types,
  ) {}

  /** Declares the sort that the current token names. */
  declare(): void {
    const name = this.lexer.name("a sort");
    if (this.declared.has(name) || /^(BitVec|Array)\[/.test(name)) {
      throw this.lexer.error(`the sort ${excerpt(name)} is already declared`);
    }
    this.declared.set(name, this.types.declare(name));
  }

  /** The sort that the current token names. */
  read(): Type {
    const { lexer } = this;
    const name = lexer.name("a sort");
    let type: Type | undefined;
    try {
      type = this.sized(name) ?? this.declared.get(name) ?? this.predefined(name);
    } catch (error) {
      throw lexer.source.located(error, lexer.start);
    }
    if (type !== undefined) return type;
    const holdsReals = /^Array[12]$/.test(name) && /[LN]IRA$/.test(this.logic);
    const missing = missingTheory("sort", holdsReals ? "Real" : name, lexer.place());
    throw missing ?? lexer.error(`unknown sort ${excerpt(name)}`);
  }

  private sized(name: string): Type | undefined {
    const { types } = this;
    const [, width] = /^BitVec\[(\d+)\]$/.exec(name) ?? [];
    if (width !== undefined) return types.bitVector(Number(width));
    const [, index, element] = /^Array\[(\d+):(\d+)\]$/.exec(name) ?? [];
    if (index === undefined) return undefined;
    return types.array(types.bitVector(Number(index)), types.bitVector(Number(element)));
  }

  private predefined(name: string): Type | undefined {
    const { int } = this.types;
    if (name === "Int") return int;
    if (name === "Array" && /^(QF_ALIA|QF_AUFLIA|AUFLIA)$/.test(this.logic)) {
      return this.types.array(int, int);
    }
    if (this.logic === "QF_UF" && name === "U") return this.uninterpreted(name);
    if (this.logic !== "QF_AX") return undefined;
    if (name === "Index" || name === "Element") return this.uninterpreted(name);
    if (name !== "Array") return undefined;
    return this.types.array(this.uninterpreted("Index"), this.uninterpreted("Element"));
  }

  private uninterpreted(name: string): Type {
    if (!this.ofLogic.has(name)) this.ofLogic.set(name, this.types.declare(name));
    return this.ofLogic.get(name)!;
  }
}
