import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

export interface Random {
  /** In [low, high). */
  uniform(low?: number, high?: number): number;
  /** A whole number in [0, count). */
  index(count: number): number;
  /** Mean 0, standard deviation 1. */
  normal(): number;
}

/** A seeded stream. Labels split one seed into independent streams, such as one for each ship. */
export function seededRandom(seed: number, ...labels: readonly (string | number)[]): Random {
  const generator = xoroshiro128plus(hash(JSON.stringify([seed, ...labels])));
  // The generator's first outputs still resemble its seed.
  for (let k = 0; k < 16; k++) generator.next();
  const unit = (): number => uniformFloat64(generator);
  return {
    uniform: (low = 0, high = 1) => low + (high - low) * unit(),
    index: (count) => Math.floor(count * unit()),
    normal: () => Math.sqrt(-2 * Math.log(1 - unit())) * Math.cos(2 * Math.PI * unit()),
  };
}

/** 32-bit FNV-1a. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let k = 0; k < text.length; k++) value = Math.imul(value ^ text.charCodeAt(k), 0x01000193);
  return value;
}
