import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** A class and not closures, which V8 would inline into a hot loop and then compile again for every stream. */
export class Random {
  constructor(private readonly generator: ReturnType<typeof xoroshiro128plus>) {}

  /** In [low, high). */
  uniform(low = 0, high = 1): number {
    return low + (high - low) * uniformFloat64(this.generator);
  }

  /** A whole number in [0, count). */
  index(count: number): number {
    return Math.floor(count * this.uniform());
  }

  /** Mean 0, standard deviation 1. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}

/** A seeded stream. Labels split one seed into independent streams, such as one for each ship. */
export function seededRandom(seed: number, ...labels: readonly (string | number)[]): Random {
  const generator = xoroshiro128plus(hash(JSON.stringify([seed, ...labels])));
  // The generator's first outputs still resemble its seed.
  for (let k = 0; k < 16; k++) generator.next();
  return new Random(generator);
}

/** 32-bit FNV-1a. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let k = 0; k < text.length; k++) value = Math.imul(value ^ text.charCodeAt(k), 0x01000193);
  return value;
}
