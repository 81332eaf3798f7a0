/**
 * Reads the value of an array off a candidate that has passed. The values that reached the array
 * during the check are its cells, and a cell that none has reached is zero. What has reached the
 * spare key holds at every index that has no key.
 */
import { Op } from "../../term/operators";
import { isArray, type Sort } from "../../term/sorts";
import type { Term } from "../../term/terms";
import { type Value, zeroOf } from "../../term/values";
import type { Indices, Key } from "./keys";
import type { Cells } from "./places";
import type { Round } from "./round";

type Cell = readonly [indices: Indices | undefined, value: bigint];

export function arrayValue(
  round: Round,
  cellsOf: (array: Term) => Cells | undefined,
  array: Term,
): Value {
  const { terms, candidate, keys } = round;
  const indexValue = ({ term }: Key): Value =>
    terms.isArray(term) ? arrayValue(round, cellsOf, term) : candidate.value(term);

  const assemble = (sort: Sort, cells: readonly Cell[] | undefined): Value => {
    if (!cells) return zeroOf(terms, sort);
    if (!isArray(sort)) return cells[0][1];
    const rows = new Map<Key, Cell[]>();
    for (const [indices, value] of cells) {
      const { key, rest } = indices!;
      if (!rows.get(key)?.push([rest, value])) rows.set(key, [[rest, value]]);
    }
    const element = (key?: Key): Value => assemble(terms.sorts.element(sort), key && rows.get(key));
    // The members of a datatype have a cell of their own at each value; see `Keys.ofRead`.
    const isMember = terms.op(array) === Op.Member && sort === terms.sort(array);
    const isListed = (key: Key): boolean => key.used || isMember;
    const spare = [...rows.keys()].find((key) => !isListed(key));
    const otherwise = element(spare);
    const listed = spare ? keys.all(terms.sorts.index(sort)) : [...rows.keys()];
    return {
      cells: listed
        .filter(isListed)
        .map((key): [Value, Value] => [indexValue(key), element(key)])
        .filter(([, value]) => value !== otherwise),
      otherwise,
    };
  };

  const places = [...(cellsOf(array)?.values() ?? [])];
  return assemble(
    terms.sort(array),
    places.map(({ indices, value }) => [indices, value]),
  );
}
