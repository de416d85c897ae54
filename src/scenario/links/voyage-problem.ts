import { checkProblemSize, MOST_POWER_LEVELS } from "../../model/limits";
import type { Links } from "../../model/links";
import { noted, withNotes } from "../../model/notes";
import { allNodes } from "../../model/roles";
import { subcarriersIn, type Message, type Problem, type ProblemHeader } from "../../model/problem";
import { ProblemBuilder } from "../../model/problem-builder";
import { channelGeometry } from "../land/geometry";
import { undeliverableNotes } from "../messages/undeliverable";
import { fullPowerW, radiosOf, sendingPowerW, type Terminal, type Voyage, type VoyageMessage } from "../voyage/voyage";
import { type KeptGains, LinkBudget } from "./link-budget";
import { undominatedRates } from "./power-levels";
import { checkedLinkEstimate } from "./size";

/** Computes every link of the voyage. */
export function voyageProblem(voyage: Voyage, keptGains?: KeptGains): Problem {
  const growing = new GrowingProblem(voyage, keptGains);
  while (growing.slotsDone < voyage.slots) growing.computeSlot();
  return growing.build();
}

/** A voyage's problem while its slots are added, in order. Making one refuses a voyage that is too large. */
export class GrowingProblem {
  slotsDone = 0;
  private readonly budget: LinkBudget;
  private readonly builder: ProblemBuilder;
  private readonly latDeg: Float64Array;
  private readonly lonDeg: Float64Array;

  constructor(
    private readonly voyage: Voyage,
    keptGains?: KeptGains,
  ) {
    const { slots, stations, ships, land } = voyage;
    checkProblemSize({ slots, stations: stations.length, ships: ships.length }, voyage.file);
    const terminals = allNodes(voyage);
    const expectedLinks = checkedLinkEstimate(voyage, ships.length, keptGains);
    this.budget = new LinkBudget(voyage, { keptGains });

    const [latDeg, lonDeg] = [0, 1].map(() => new Float64Array(terminals.length * slots).fill(NaN));
    [this.latDeg, this.lonDeg] = [latDeg, lonDeg];
    const { model, ductHeightM } = voyage.channel;
    const frequenciesHz = radiosOf(voyage).map(({ frequencyHz }, k) => ({
      band: voyage.bands?.[k].id ?? "",
      frequencyHz,
    }));
    const header = {
      ...headerOf(voyage),
      radios: radiosOf(voyage).map(({ bandwidthHz, modem }, k) => ({
        band: frequenciesHz[k].band,
        bandwidthHz,
        ...(modem && { modem }),
      })),
      geometry: {
        startMs: voyage.startMs,
        latDeg,
        lonDeg,
        ...(voyage.plane && { plane: true }),
        ...channelGeometry({ model, ductHeightM, land, frequenciesHz, antennas: terminals }),
      },
    };
    this.builder = new ProblemBuilder(header, {
      file: voyage.file,
      placeOfLink: () => voyage.file ?? "scenario",
      expectedLinks: Math.ceil(1.1 * expectedLinks),
    });
  }

  /** Adds the next slot. */
  computeSlot(): void {
    addLinksOfSlot(this.slotsDone, this.budget, this.builder);
    this.finishSlot(this.budget.pairs.ships);
  }

  /** Adds the next slots, up to just before `end`, whose links another thread has computed. */
  addSlots(end: number, { count, slot, from, to, rateBps, powerW, band }: Links): void {
    for (let k = 0; k < count; k++) this.builder.add(slot[k], from[k], to[k], rateBps[k], powerW[k], band[k]);
    while (this.slotsDone < end) this.finishSlot(this.budget.placement.moveTo(this.slotsDone));
  }

  /** Call it once, after the last slot. */
  build(): Problem {
    const problem = this.builder.build();
    return withNotes(problem, undeliverableNotes(problem));
  }

  /** Keeps the positions of the stations, and of the ships that are present. */
  private finishSlot(ships: readonly number[]): void {
    const { placement, pairs } = this.budget;
    for (const node of [...pairs.stations, ...ships]) {
      const { latDeg, lonDeg } = placement.positionOf(node);
      this.latDeg[node * this.voyage.slots + this.slotsDone] = latDeg;
      this.lonDeg[node * this.voyage.slots + this.slotsDone] = lonDeg;
    }
    this.slotsDone++;
  }
}

const ratesBps = new Float64Array(MOST_POWER_LEVELS);

/** Moves the budget to a slot, and adds all its links in a problem's order. */
export function addLinksOfSlot(slot: number, budget: LinkBudget, builder: ProblemBuilder): void {
  for (const to of budget.moveTo(slot).receivers) addLinksTo(to, slot, budget, builder);
}

function addLinksTo(to: number, slot: number, budget: LinkBudget, builder: ProblemBuilder): void {
  const { pairs, terminals } = budget;
  for (const from of budget.sendersNear(to)) {
    if (from === to) continue;
    const bands = pairs.bandsBetween(from, to);
    for (let k = 0; k < bands.length; k++) {
      if (!budget.tuneLink(from, to, bands[k])) continue;
      const { powerLevelsW } = terminals[from];
      undominatedRates(budget, terminals[from], terminals[to], ratesBps);
      for (let level = 0; level < powerLevelsW.length; level++) {
        if (ratesBps[level] === 0) continue;
        const powerW = sendingPowerW(terminals[from], powerLevelsW[level]) + terminals[to].receivePowerW;
        builder.add(slot, from, to, ratesBps[level], powerW, bands[k]);
      }
    }
  }
}

/** A problem knows all of its messages, wherever they came from. */
export function withoutStream(given: VoyageMessage): Message {
  const message = { ...given };
  delete message.stream;
  return message;
}

/** All of the problem but its links, radios and positions. */
export function headerOf(voyage: Voyage): ProblemHeader {
  const { slots, slotSeconds, radio, bands, stations, ships, messages, objective, energyBudgetJ, notes } = voyage;
  const nodeOf = <Kind>(terminal: Terminal & { kind?: Kind }) => ({
    id: terminal.id,
    ...(terminal.name && { name: terminal.name }),
    ...(terminal.kind !== undefined && { kind: terminal.kind }),
    powerW: sendingPowerW(terminal, fullPowerW(terminal)),
    ...(terminal.receivePowerW > 0 && { receivePowerW: terminal.receivePowerW }),
    ...(terminal.energyWeight !== undefined && { energyWeight: terminal.energyWeight }),
    ...(terminal.battery && { battery: terminal.battery }),
  });
  return {
    slots,
    slotSeconds,
    subcarriers: bands ? subcarriersIn(bands) : radio.subcarriers,
    ...(bands && { bands: bands.map(({ id, subcarriers }) => ({ id, subcarriers })) }),
    stations: stations.map((station) => nodeOf(station)),
    ships: ships.map((ship) => ({
      ...nodeOf(ship),
      demandBits: ship.demandBits,
      ...(ship.initialBits !== undefined && { initialBits: ship.initialBits }),
      ...(ship.deadlineSlot !== undefined && { deadlineSlot: ship.deadlineSlot }),
      ...(ship.uploadBits ? { uploadBits: ship.uploadBits } : {}),
      ...(ship.uploadBits && ship.uploadSlot ? { uploadSlot: ship.uploadSlot } : {}),
      ...(ship.storageBits !== undefined && { storageBits: ship.storageBits }),
    })),
    ...(messages && { messages: messages.map(withoutStream) }),
    ...(objective && { objective }),
    ...(energyBudgetJ !== undefined && { energyBudgetJ }),
    ...noted(notes),
  };
}
