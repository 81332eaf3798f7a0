// Everyday facts about wide products and quotients, each with a faulty variant that has a model.

export interface Check {
  name: string;
  script: string;
  faulty: string;
}

const bv = (value: bigint, width: number) => `(_ bv${BigInt.asUintN(width, value)} ${width})`;

function script(width: number, names: string, assertions: string[]): string {
  const declarations = names.split(" ").map((x) => `(declare-const ${x} (_ BitVec ${width}))`);
  return [...declarations, ...assertions.map((x) => `(assert ${x})`), "(check-sat)\n"].join("\n");
}

/** `turned` writes the operands of products in the other order. */
export function overflowChecks(width: number, turned: boolean): Check[] {
  const n = (value: bigint | number, w = width) => bv(BigInt(value), w);
  const times = (x: string, y: string) => (turned ? `(bvmul ${y} ${x})` : `(bvmul ${x} ${y})`);
  const zext = (x: string) => `((_ zero_extend ${width}) ${x})`;
  const sext = (x: string) => `((_ sign_extend ${width}) ${x})`;
  const half = 1n << BigInt(width / 2);
  const top = 1n << BigInt(width - 1);
  const check = (name: string, names: string, assertions: (fault: boolean) => string[]): Check => ({
    name: `${name}-${width}${turned ? "-turned" : ""}`,
    script: script(width, names, assertions(false)),
    faulty: script(width, names, assertions(true)),
  });

  /** The high part of a product with the rounded-up reciprocal, which has one more bit than a word. */
  const reciprocal = (divisor: bigint) =>
    check(`reciprocal-of-${divisor}`, "x", (fault) => {
      const shift = width + (divisor - 1n).toString(2).length;
      const magic = (1n << BigInt(shift)) / divisor + (fault ? 0n : 1n);
      const wide = shift + width;
      const product = times(`((_ zero_extend ${shift}) x)`, n(magic, wide));
      const quotient = `((_ extract ${wide - 1} ${shift}) ${product})`;
      return [`(distinct (bvsub x ${times(quotient, n(divisor))}) (bvurem x ${n(divisor)}))`];
    });

  return [
    ...(turned ? [7n, 1000n] : [3n, 10n]).map(reciprocal),
    check("signed-guard", "a b", (fault) => {
      const limit = turned ? top / 3n : top - 1n;
      return [
        `(bvsgt a ${n(0)})`,
        `(bvsgt b ${n(0)})`,
        `(bvsle ${fault ? `(bvsub a ${n(1)})` : "a"} (bvsdiv ${n(limit)} b))`,
        `(bvsgt ${times(sext("a"), sext("b"))} ${n(limit, 2 * width)})`,
      ];
    }),
    check("unsigned-guard", "a b", (fault) => [
      `(distinct b ${n(0)})`,
      `(bvule ${fault ? `(bvsub a ${n(1)})` : "a"} (bvudiv ${n(-1)} b))`,
      `(bvugt ${times(zext("a"), zext("b"))} ${n(2n * top - 1n, 2 * width)})`,
    ]),
    check("division-undoes-product", "a b", (fault) => [
      `(distinct a ${n(0)})`,
      `(${fault ? "bvule" : "="} (bvudiv ${times("a", "b")} a) b)`,
      `(bvumulo a b)`,
    ]),
    check("shares-are-monotone", "lo hi rate total", (fault) => [
      ...["lo", "hi", "rate"].map((x) => `(bvult ${x} ${n(fault ? 2n * half : half)})`),
      "(bvule lo hi)",
      `(distinct total ${n(0)})`,
      `(bvugt (bvudiv ${times("lo", "rate")} total) (bvudiv ${times("hi", "rate")} total))`,
    ]),
    check("signed-shares-are-monotone", "lo hi rate total", (fault) => [
      ...["lo", "hi", "rate"].flatMap((x) => [
        `(bvslt ${x} ${n(half / 2n)})`,
        `(bvsgt ${x} ${n(x === "rate" && !fault ? 0 : -half / 2n)})`,
      ]),
      "(bvsle lo hi)",
      `(bvsgt total ${n(0)})`,
      `(bvsgt (bvsdiv ${times("lo", "rate")} total) (bvsdiv ${times("hi", "rate")} total))`,
    ]),
    check("round-trip-loses", "x a b", (fault) => [
      ...["x", "a", "b"].map((x) => `(bvult ${x} ${n(half)})`),
      ...["a", "b"].map((x) => `(distinct ${x} ${n(0)})`),
      `(${fault ? "bvuge" : "bvugt"} (bvudiv ${times(`(bvudiv ${times("x", "a")} b)`, "b")} a) x)`,
    ]),
    check("larger-divisor", "x a b", (fault) => [
      ...(fault ? [] : [`(distinct a ${n(0)})`]),
      fault ? "(bvule b a)" : "(bvule a b)",
      "(bvult (bvudiv x a) (bvudiv x b))",
    ]),
    ...["u", "s"].map((sign) =>
      check(`${sign}div-and-remainder`, "n d", (fault) => {
        const remainder = fault ? (sign === "s" ? "bvsmod" : "bvsrem") : `bv${sign}rem`;
        return [`(distinct (bvadd ${times(`(bv${sign}div n d)`, "d")} (${remainder} n d)) n)`];
      }),
    ),
  ];
}
