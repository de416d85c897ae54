/**
 * `base` to the power `exponent`, the same to the last bit on every Node version.
 * `**` and Math.pow are not: from Node 24 on they call the platform's C library.
 */
export function power(base: number, exponent: number): number {
  if (!Number.isSafeInteger(exponent)) return Math.exp(exponent * Math.log(base));
  let product = 1;
  for (let left = Math.abs(exponent), factor = base; left > 0; left = Math.floor(left / 2), factor *= factor) {
    if (left % 2 === 1) product *= factor;
  }
  return exponent < 0 ? 1 / product : product;
}

export function fromDb(decibels: number): number {
  return Math.exp(decibels * (Math.LN10 / 10));
}

export function toDb(ratio: number): number {
  return 10 * Math.log10(ratio);
}

export function sumOf<Row>(rows: readonly Row[], value: (row: Row) => number): number {
  return rows.reduce((sum, row) => sum + value(row), 0);
}
