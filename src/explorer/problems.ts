import type { KeyPath } from "../files/schema";
import { groundM } from "../geo/terrain/raster";
import { editProblem } from "../model/edit";
import { InputError } from "../model/errors";
import { noted } from "../model/notes";
import { bandsOf, type Problem, subcarriersIn } from "../model/problem";
import type { Settings } from "../scenario/definition/schema";
import type { KeptGains } from "../scenario/links/link-budget";
import { voyageProblem } from "../scenario/links/voyage-problem";
import { type Sources, voyageOf } from "../scenario/voyage-of";
import { radiosOf, type Voyage } from "../scenario/voyage/voyage";
import { draftIn } from "./changes";
import { type ScenarioSource, type ExplorerSource, type State, subcarriersKey } from "./data";

/** With more gains than this to compute, the reader would be left waiting. */
const SLOW_FROM_GAINS = 200_000;

/** Gives the problem that a state stands for. It keeps what it can from one state to the next. */
export class Problems {
  private links?: { readonly key: string; readonly problem: Problem };
  private gains?: { readonly key: string; readonly store: KeptGains };

  constructor(private readonly source: ExplorerSource) {}

  of(state: State): Problem {
    const { source } = this;
    if ("problem" in source) return editedProblem(source.problem, state);
    const voyage = voyageIn(source, state);
    // The sliders for demand and subcarriers leave the links as they are.
    const key = JSON.stringify(state, (name, value) => (/^(demand|subcarriers\d*)$/.test(name) ? undefined : value));
    if (this.links?.key !== key) {
      if (voyage.relays && this.gains?.key !== gainsKey(state))
        this.gains = { key: gainsKey(state), store: gainStore(voyage) };
      this.links = { key, problem: voyageProblem(voyage, this.gains?.store) };
    }
    return { ...withNeeds(this.links.problem, voyage), ...noted([...voyage.notes, ...source.notes]) };
  }

  /** If `of` would be slow: the same without relays, which is quick. Its schedules are schedules of the whole. */
  preview(state: State): Problem | undefined {
    if ("problem" in this.source || this.gains?.key === gainsKey(state)) return undefined;
    const voyage = voyageIn(this.source, state);
    const isSlow = voyage.relays && voyage.slots * gainsPerSlot(voyage) > SLOW_FROM_GAINS;
    return isSlow ? voyageProblem({ ...voyage, relays: false }) : undefined;
  }
}

function gainsKey({ values }: State): string {
  return `${values.channel} ${values.land}`;
}

function voyageIn(source: ScenarioSource, state: State): Voyage {
  const fail = (_: KeyPath, reason: string): never => {
    throw new InputError(reason);
  };
  const settings = { ...draftIn(source, state).settings, placeOf: () => "scenario", fail };
  return voyageOf(settings, sourcesFor(source, state, settings));
}

/** The land as it is switched, and the terrain under each station where it now stands. */
function sourcesFor({ sources, switchedLand }: ScenarioSource, { values }: State, { stations }: Settings): Sources {
  if (!sources.land) return sources;
  const blocks = Boolean(values.land ?? sources.land.blocks);
  const land = { ...sources.land, blocks, terrain: blocks ? sources.land.terrain : [] };
  return {
    ...sources,
    land,
    landNotes: values.land === undefined ? sources.landNotes : switchedLand!.notes,
    groundM: stations.map(({ position, onTerrain }) =>
      onTerrain === false ? 0 : Math.max(0, groundM(land.terrain, position.latDeg, position.lonDeg) || 0),
    ),
  };
}

function withNeeds(problem: Problem, voyage: Voyage): Problem {
  const bands = bandsOf(problem).map(({ id }, band) => ({ id, subcarriers: radiosOf(voyage)[band].subcarriers }));
  const ships = problem.ships.map((ship, index) => {
    const { demandBits, uploadBits } = voyage.ships[index];
    return { ...ship, demandBits, ...(ship.uploadBits !== undefined && { uploadBits }) };
  });
  return { ...problem, ships, subcarriers: subcarriersIn(bands), ...(problem.bands && { bands }) };
}

function editedProblem(problem: Problem, { values }: State): Problem {
  if (Object.keys(values).length === 0) return problem;
  const share = Number(values.demand ?? 100) / 100;
  const counts = bandsOf(problem).map(({ id, subcarriers }, band) => [id, values[subcarriersKey(band)] ?? subcarriers]);
  return editProblem(problem, {
    demandBits: (ship) => share * ship.demandBits,
    uploadBits: (ship) => share * (ship.uploadBits ?? 0),
    subcarriers: problem.bands ? Object.fromEntries(counts) : counts[0][1],
    relays: values.relaying !== false,
  });
}

/** 96 MB. The gains of later slots are computed each time. */
const MOST_GAINS = 12e6;

/** How many path gains there are between the ships in one slot. A path has the same gain both ways. */
function gainsPerSlot(voyage: Voyage): number {
  const ships = voyage.ships.length;
  return ((ships * (ships - 1)) / 2) * radiosOf(voyage).length * voyage.channel.samplesPerSlot;
}

/** Room for the gains between ships, which take most of the time and depend on no station and no power. */
function gainStore(voyage: Voyage): KeptGains {
  const [samples, bands, perSlot] = [voyage.channel.samplesPerSlot, radiosOf(voyage).length, gainsPerSlot(voyage)];
  const slots = Math.min(voyage.slots, Math.floor(MOST_GAINS / perSlot));
  const gains = new Float64Array(slots * perSlot).fill(NaN);
  return (slot, shipA, shipB, band) => {
    if (slot >= slots) return undefined;
    const high = Math.max(shipA, shipB);
    const pair = (high * (high - 1)) / 2 + Math.min(shipA, shipB);
    const first = slot * perSlot + (pair * bands + band) * samples;
    return gains.subarray(first, first + samples);
  };
}
