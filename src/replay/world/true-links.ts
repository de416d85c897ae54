import { toDb } from "../../model/math";
import { nodeIds, type Problem } from "../../model/problem";
import { seededRandom, type Random } from "../../model/random";
import { pathKey, withRates } from "../rates";
import type { Setting } from "../setting";
import type { Signals } from "../signals";
import { drawFades, fadesPerSlot } from "./fading";

/** The state of the path between two nodes in one band. Both directions and all power levels share it. */
interface Path {
  readonly shadowRandom: Random;
  readonly fadeRandom: Random;
  readonly fades: Float64Array;
  shadowDb: number;
  slot: number;
}

/** The true links, and how they came from the calm ones. */
export interface TrueLinks {
  readonly problem: Problem;
  /** By calm link: how much stronger its signal is on average over the slot. Absent if no link differs. */
  readonly gainsDb?: Float32Array;
}

/** The links with shadowing and fading laid over them. Each path has its own streams, and is drawn forward in time. */
export function withShadowsAndFades(problem: Problem, signals: Signals, setting: Setting, trial: number): TrueLinks {
  const { errors, seed } = setting;
  const { fading, shadowing } = errors;
  if (!fading && !shadowing) return { problem };
  const { links, slotSeconds } = problem;
  const ids = nodeIds(problem);
  const paths = new Map<number, Path>();

  const pathOf = (link: number): Path => {
    const [slot, from, to, band] = [links.slot[link], links.from[link], links.to[link], links.band[link]];
    let path = paths.get(pathKey(from, to, band));
    if (!path) {
      const labels = [...[ids[from], ids[to]].sort(), ...(band > 0 ? [band] : [])];
      const stream = (name: string): Random => seededRandom(seed, name, trial, ...labels);
      const fades = new Float64Array(fadesPerSlot(errors, slotSeconds));
      path = {
        shadowRandom: stream("true shadowing"),
        fadeRandom: stream("fading"),
        fades,
        shadowDb: 0,
        slot: -Infinity,
      };
      paths.set(pathKey(from, to, band), path);
    }
    if (path.slot === slot) return path;
    if (shadowing) {
      const memory = Math.exp(((path.slot - slot) * slotSeconds) / shadowing.seconds);
      const freshDb = shadowing.sigmaDb * Math.sqrt(1 - memory * memory);
      path.shadowDb = memory * path.shadowDb + freshDb * path.shadowRandom.normal();
    }
    if (fading) drawFades(path.fadeRandom, fading.ricianK, path.fades);
    path.slot = slot;
    return path;
  };

  const gainsDb = new Float32Array(links.count);
  const rough = withRates(problem, (link) => {
    const { shadowDb, fades } = pathOf(link);
    gainsDb[link] = shadowDb + (fading ? toDb(fades.reduce((sum, fade) => sum + fade) / fades.length) : 0);
    return fading ? signals.rateInFades(link, shadowDb, fades) : signals.rateAfterGain(link, shadowDb);
  });
  return { problem: rough, gainsDb };
}
