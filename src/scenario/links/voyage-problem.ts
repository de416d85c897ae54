import { checkProblemSize, MOST_POWER_LEVELS } from "../../model/limits";
import { noted } from "../../model/notes";
import { allNodes } from "../../model/roles";
import { subcarriersIn, type Problem, type ProblemHeader } from "../../model/problem";
import { ProblemBuilder } from "../../model/problem-builder";
import { channelGeometry } from "../land/geometry";
import { fullPowerW, radiosOf, sendingPowerW, type Terminal, type Voyage } from "../voyage/voyage";
import { type KeptGains, LinkBudget } from "./link-budget";
import { undominatedRates } from "./power-levels";
import { checkedLinkEstimate } from "./size";

/** Computes every link of the voyage. */
export function voyageProblem(voyage: Voyage, keptGains?: KeptGains): Problem {
  const { slots, stations, ships, land } = voyage;
  checkProblemSize({ slots, stations: stations.length, ships: ships.length }, voyage.file);
  const terminals = allNodes(voyage);
  const expectedLinks = checkedLinkEstimate(voyage, ships.length, keptGains);
  const budget = new LinkBudget(voyage, { keptGains });

  const [latDeg, lonDeg] = [0, 1].map(() => new Float64Array(terminals.length * slots).fill(NaN));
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
  const builder = new ProblemBuilder(header, {
    file: voyage.file,
    placeOfLink: () => voyage.file ?? "scenario",
    expectedLinks: Math.ceil(1.1 * expectedLinks),
  });
  for (let slot = 0; slot < slots; slot++) {
    for (const node of budget.moveTo(slot).present) {
      const position = budget.placement.positionOf(node);
      latDeg[node * slots + slot] = position.latDeg;
      lonDeg[node * slots + slot] = position.lonDeg;
    }
    for (const to of budget.pairs.receivers) addLinksTo(to, slot, budget, terminals, builder);
  }
  return builder.build();
}

const ratesBps = new Float64Array(MOST_POWER_LEVELS);

function addLinksTo(
  to: number,
  slot: number,
  budget: LinkBudget,
  terminals: readonly Terminal[],
  builder: ProblemBuilder,
): void {
  const { pairs } = budget;
  for (const from of pairs.sendersTo(to)) {
    if (from === to) continue;
    const bands = pairs.bandsBetween(from, to);
    for (let k = 0; k < bands.length; k++) {
      if (!budget.tune(from, to, bands[k])) continue;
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

function headerOf({ slots, slotSeconds, radio, bands, stations, ships, notes }: Voyage): ProblemHeader {
  const nodeOf = <Kind>(terminal: Terminal & { kind?: Kind }) => ({
    id: terminal.id,
    ...(terminal.name && { name: terminal.name }),
    ...(terminal.kind !== undefined && { kind: terminal.kind }),
    powerW: sendingPowerW(terminal, fullPowerW(terminal)),
    ...(terminal.receivePowerW > 0 && { receivePowerW: terminal.receivePowerW }),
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
    })),
    ...noted(notes),
  };
}
