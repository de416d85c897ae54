import { power } from "../model/math";

const PREFIXES = ["µ", "m", "", "k", "M", "G", "T"];
const UNPREFIXED = PREFIXES.indexOf("");

/** `quantityText(12345, "J")` is "12.35 kJ". */
export function quantityText(value: number, unit: string): string {
  const rounded = Number(value.toPrecision(4));
  const thousands = rounded === 0 || !Number.isFinite(rounded) ? 0 : Math.floor(Math.log10(Math.abs(rounded)) / 3);
  const prefix = Math.min(Math.max(thousands + UNPREFIXED, 0), PREFIXES.length - 1);
  return `${Number((rounded / power(1000, prefix - UNPREFIXED)).toPrecision(4))} ${PREFIXES[prefix]}${unit}`;
}

export function percentText(share: number): string {
  // A gap of 3e-16 is the rounding of a sum.
  return `${Number((Math.abs(share) < 1e-12 ? 0 : 100 * share).toPrecision(3))}%`;
}
