// The defaults for radios and the channel, and how a scenario's own values replace them.
import type { KeyPath } from "../../files/document";
import { fromDb } from "../../model/math";
import { DEFAULT_SEA } from "../../propagation/propagation";
import { DEFAULT_SECTOR } from "../../propagation/sector";
import type { Channel, Radio, Terminal, VoyageStation } from "./voyage";
import { scenarioVersion } from "../definition/scenario";
import type { Settings } from "../definition/schema";

export const DEFAULT_SEED = 1;
export const DEFAULT_SHIP = { height: 20, power: 1, noiseFigure: 7 };
const DEFAULT_STATION = { height: 100, power: 10, noiseFigure: 5 };
const LIGHT_MPS = 299_792_458;
const SLOT_SHARES = { "slot-start": 0, "mid-slot": 0.5, "slot-average": 0.5, "slot-end": 1 };
const SAMPLES_PER_AVERAGED_SLOT = 8;

/** `band` overrides the scenario's `radio`. */
export function radioOf(settings: Settings, band: Settings["radio"] = {}): Radio {
  const { radio: shared = {}, channel = {} } = settings;
  const radio = { ...shared, ...band };
  const { wavelength, frequency = wavelength ? LIGHT_MPS / wavelength : 1.9e9 } =
    band.frequency || band.wavelength ? band : shared;
  const { noise, modem = scenarioVersion(settings) >= 3 ? "nr" : undefined } = radio;
  const { bandwidth = 2e6, subcarriers = 10, margin = 13, minRate = bandwidth / 20 } = radio;
  const { fading = channel.ricianK === undefined ? "none" : "rician", ricianK = 10 } = channel;
  return {
    frequencyHz: frequency,
    bandwidthHz: bandwidth,
    subcarriers,
    marginDb: margin,
    noiseW: noise && ("powerW" in noise ? noise.powerW : noise.densityWPerHz * bandwidth),
    minRateBps: minRate,
    modem,
    ricianK: { none: undefined, rayleigh: 0, rician: fromDb(ricianK) }[fading],
  };
}

export function channelOf({ channel = {}, seed = DEFAULT_SEED, format, plane }: Settings): Channel {
  const { model = scenarioVersion({ format }) >= 2 && !plane ? "round-earth" : "two-ray", shadowing } = channel;
  return {
    model,
    horizon: channel.horizon ?? (!plane && typeof model === "string" && model !== "round-earth" && model !== "p1812"),
    rangeM: channel.range ?? Infinity,
    slotShare: SLOT_SHARES[channel.rate ?? "mid-slot"],
    ductHeightM: channel.ductHeight ?? DEFAULT_SEA.ductHeightM,
    waveHeightM: channel.waveHeight ?? DEFAULT_SEA.waveHeightM,
    polarization: channel.polarization ?? DEFAULT_SEA.polarization,
    timePercent: channel.timePercent ?? DEFAULT_SEA.timePercent,
    deltaN: channel.deltaN ?? DEFAULT_SEA.deltaN,
    n0: channel.n0 ?? DEFAULT_SEA.n0,
    samplesPerSlot: channel.rate === "slot-average" ? SAMPLES_PER_AVERAGED_SLOT : 1,
    shadowing: shadowing?.sigma
      ? { sigmaDb: shadowing.sigma, distanceM: shadowing.distance ?? 1000, seconds: shadowing.time ?? Infinity, seed }
      : undefined,
  };
}

/** The shore stations. `groundM` lifts each onto the terrain. */
export function stationsOf(settings: Settings, groundM: readonly number[] = []): VoyageStation[] {
  return settings.stations.map((station, index) => {
    const id = station.id ?? (settings.stations.length === 1 ? "BS" : `BS${index + 1}`);
    const terminal = terminalOf(settings, ["stations", index], id, { ...DEFAULT_STATION, ...station });
    const { azimuth, beamwidth = DEFAULT_SECTOR.beamwidthDeg, frontToBack = DEFAULT_SECTOR.frontToBackDb } = station;
    return {
      ...terminal,
      heightM: terminal.heightM + (groundM[index] ?? 0),
      ...station.position,
      ...(azimuth !== undefined && {
        sector: { azimuthDeg: (azimuth + 360) % 360, beamwidthDeg: beamwidth, frontToBackDb: frontToBack },
      }),
    };
  });
}

type GivenTerminal = Omit<Settings["stations"][number], "position"> & typeof DEFAULT_SHIP;

/** `keyPath` is where the power levels were given. */
export function terminalOf(settings: Settings, keyPath: KeyPath, id: string, given: GivenTerminal): Terminal {
  const { name, height, power, noiseFigure, gain = 0, receiveGain = gain, powerLevels = [], circuitPower = 0 } = given;
  const { amplifierEfficiency = 1, receivePower = 0 } = given;
  const levelsW = powerLevels.map((level) => ("share" in level ? level.share * power : level.powerW));
  if (levelsW.some((levelW) => levelW > power * (1 + 1e-9))) {
    settings.fail([...keyPath, "powerLevels"], `A level is above the full power of "${id}", which is ${power} W.`);
  }
  // A schedule names a level by the power drawn, so levels must differ by more than a spreadsheet rounds away.
  const powerLevelsW = [...levelsW, power]
    .sort((a, b) => a - b)
    .filter((levelW, k, all) => k === all.length - 1 || all[k + 1] - levelW > 1e-4 * (levelW + circuitPower));
  return {
    id,
    name,
    heightM: height,
    gainDbi: gain,
    receiveGainDbi: receiveGain,
    noiseFigureDb: noiseFigure,
    powerLevelsW,
    amplifierEfficiency,
    circuitPowerW: circuitPower,
    receivePowerW: receivePower,
  };
}
