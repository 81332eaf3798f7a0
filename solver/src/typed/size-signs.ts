/**
 * A declared sort stands for 2^32 values. That loses no model unless the problem can tell how many
 * values the sort has, and these are the signs of that which the certificate format lists.
 */
export enum SizeSign {
  None = 0,
  /** Something speaks of all values of a sort that holds a declared one. */
  Ranges = 1,
  /** A quantifier or lambda, over any sort. */
  Binds = 2,
  /** A declared array or function with values in a declared sort, which could be called one-to-one. */
  MapsInto = 4,
  /** With macros expanded, the terms could need more values than the sort has: see census.ts. */
  Outnumbers = 8,
}

/** Whether, with these signs, a refutation may not speak for the other sizes. */
export function tellsSize(signs: SizeSign): boolean {
  const both = SizeSign.Binds | SizeSign.MapsInto;
  return (signs & (SizeSign.Ranges | SizeSign.Outnumbers)) !== 0 || (signs & both) === both;
}
