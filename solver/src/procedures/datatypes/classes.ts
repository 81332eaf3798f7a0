/**
 * The real values of a candidate's datatype terms. The equality procedure sorts those terms into
 * classes, which it calls elements, and the array procedure has a table over them for each getter and
 * for the tag. Together the tables give each element a constructor and fields. A field that nobody has
 * read gets the table's default, so a large record costs only what the problem uses of it.
 */
import { Datatype, TAG } from "../../term/datatypes";
import { Op } from "../../term/operators";
import type { Term, Terms } from "../../term/terms";
import type { Model } from "../procedure";

interface Table {
  readonly cells: ReadonlyMap<Term, Term>;
  readonly otherwise: Term;
}

export class Classes {
  private readonly tables = new Map<Term, Table>();

  constructor(
    private readonly terms: Terms,
    private readonly model: Model,
  ) {}

  /** The tag of an element. Until the laws are learnt, it may be no constructor's. */
  tagOf(element: Term): number {
    const { terms } = this;
    const datatype = new Datatype(terms, terms.sort(element));
    if (datatype.variants.length === 1) return 0;
    return Number(terms.value(this.read(datatype.member(0, TAG), element)));
  }

  /** The constructor term of an element. Its fields may hold elements of other datatypes. */
  valueOf(element: Term): Term {
    const datatype = new Datatype(this.terms, this.terms.sort(element));
    const variant = Math.min(this.tagOf(element), datatype.variants.length - 1);
    const { fields } = datatype.variants[variant];
    const values = fields.map((_, i) => this.read(datatype.member(variant, i), element));
    return datatype.make(variant, values);
  }

  private read(member: Term, element: Term): Term {
    if (!this.tables.has(member)) this.tables.set(member, this.tableOf(member));
    const { cells, otherwise } = this.tables.get(member)!;
    return cells.get(element) ?? otherwise;
  }

  /** The model has each table as stores over a constant array. */
  private tableOf(member: Term): Table {
    const { terms } = this;
    const cells = new Map<Term, Term>();
    let array = this.model(member)!;
    for (; terms.op(array) === Op.Store; array = terms.operand(array, 0)) {
      cells.set(terms.operand(array, 1), terms.operand(array, 2));
    }
    return { cells, otherwise: terms.operand(array, 0) };
  }
}
