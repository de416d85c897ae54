// Which controls an input gets, and where each starts.
import { InputError } from "../model/errors";
import { type Band, bandsOf, type Problem } from "../model/problem";
import { MODEM_NAMES } from "../model/radio";
import { linkKind } from "../model/roles";
import { CHANNEL_MODELS } from "../propagation/propagation";
import type { Settings } from "../scenario/definition/schema";
import { fullPowerW, radiosOf, type Terminal, type Voyage } from "../scenario/voyage/voyage";
import { didYouMean } from "../text/suggest";
import { type Control, subcarriersKey } from "./data";

/** The names of the explorer's controls. */
export const CONTROL_NAMES = [
  "demand",
  "subcarriers",
  "stationPower",
  "shipPower",
  "mastHeight",
  "channel",
  "modem",
  "land",
  "relaying",
  "stations",
] as const;
/**
 * A control of the explorer. `channel` chooses the path-loss model, and `stations` lets the reader drag and add
 * stations. A problem that has only rates offers just `demand`, `subcarriers` and `relaying`.
 */
export type ControlName = (typeof CONTROL_NAMES)[number];

/** A name that is absent does not apply to the input. `stations` has no widget: they are dragged on the map. */
export type ControlsByName = Partial<Record<ControlName, Control[]>>;

const POWER_REACH_DB = 15;
/** 100 kW and 1 nW are the limits of a scenario. */
const POWER_DBM = { least: -59, most: 80 };

/** A problem's rates are fixed, so only what leaves them alone can change. */
export function problemControls(problem: Problem): ControlsByName {
  const wholeBits = problem.ships.reduce((sum, { demandBits, uploadBits = 0 }) => sum + demandBits + uploadBits, 0);
  const hasRelays = problem.links.from.some((_, link) => linkKind(problem, link) === "relay");
  return {
    ...(wholeBits > 0 && {
      demand: [
        {
          kind: "slider",
          key: "demand",
          label: "Demand",
          start: 100,
          min: 10,
          max: 400,
          step: 5,
          unit: "%",
          wholeBits,
        },
      ],
    }),
    subcarriers: subcarrierSliders(bandsOf(problem)),
    ...(hasRelays && { relaying: [{ kind: "switch", key: "relaying", label: "Relaying", start: true }] }),
  };
}

export function scenarioControls(problem: Problem, voyage: Voyage, settings: Settings): ControlsByName {
  const [mast, ship] = [voyage.stations.find(({ kind }) => !kind), voyage.ships.find(({ kind }) => !kind)];
  // Bands that the scenario does not list all follow its `radio`, so they share a slider.
  const listed = bandsOf(problem).slice(0, settings.bands?.length ?? 0);
  const implied = bandsOf(problem).slice(listed.length);
  const shared = implied.slice(0, 1).map((band) => ({ ...band, id: implied.map(({ id }) => id).join(" and ") }));
  const model = String(voyage.channel.model);
  return {
    ...problemControls(problem),
    subcarriers: subcarrierSliders([...listed, ...shared]),
    ...(mast && {
      stationPower: [powerSlider("stationPower", "Station power", mast)],
      mastHeight: [heightSlider(settings.stations[0].height!)],
      stations: [],
    }),
    ...(ship && { shipPower: [powerSlider("shipPower", "Ship power", ship)] }),
    channel: [{ kind: "choice", key: "channel", label: "Channel model", start: model, choices: CHANNEL_MODELS }],
    modem: [modemChoice(voyage)],
    ...(voyage.land && { land: [{ kind: "switch", key: "land", label: "Land", start: voyage.land.blocks }] }),
    relaying: [{ kind: "switch", key: "relaying", label: "Relaying", start: voyage.relays }],
  };
}

/** A choice serves every band. The scenario's own modems are a choice too, unless they are one with a name. */
function modemChoice(voyage: Voyage): Control {
  const modems = radiosOf(voyage).map(({ modem = "shannon" }) => modem);
  const named = MODEM_NAMES.find((name) => modems.every((modem) => modem === name));
  const choices = named ? MODEM_NAMES : ["as given", ...MODEM_NAMES];
  return { kind: "choice", key: "modem", label: "Modem", start: named ?? choices[0], choices };
}

function subcarrierSliders(bands: readonly Band[]): Control[] {
  return bands.map(({ id, subcarriers: start }, band) => {
    const label = bands.length > 1 ? `Subcarriers, ${id}` : "Subcarriers";
    return {
      kind: "slider",
      key: subcarriersKey(band),
      label,
      start,
      min: 1,
      max: Math.max(2 * start, 10),
      step: 1,
      unit: "",
    };
  });
}

function powerSlider(key: ControlName, label: string, terminal: Terminal): Control {
  const start = Number((10 * Math.log10(fullPowerW(terminal)) + 30).toFixed(6));
  const [min, max] = [
    Math.max(Math.floor(start) - POWER_REACH_DB, POWER_DBM.least),
    Math.min(Math.ceil(start) + POWER_REACH_DB, POWER_DBM.most),
  ];
  return { kind: "slider", key, label, start, min, max, step: 1, unit: "dBm" };
}

function heightSlider(start: number): Control {
  const [min, max] = [Math.min(5, Math.ceil(start)), Math.max(300, Math.ceil(1.5 * start))];
  return { kind: "slider", key: "mastHeight", label: "Mast height", start, min, max, step: 1, unit: "m" };
}

/** The author's choice in the author's order, or else all that apply. */
export function chosenNames(available: ControlsByName, wanted?: readonly ControlName[]): ControlName[] {
  const applying = CONTROL_NAMES.filter((name) => available[name]);
  if (wanted === undefined) return applying;
  if (!Array.isArray(wanted)) throw new InputError('must be a list, such as ["demand", "stations"]', "controls");
  for (const name of wanted) {
    if (applying.includes(name)) continue;
    const cause = CONTROL_NAMES.includes(name)
      ? "does not apply to this input."
      : `is no control.${didYouMean(String(name), CONTROL_NAMES)}`;
    throw new InputError(`"${name}" ${cause} Choose from ${applying.join(", ")}.`, "controls");
  }
  return [...new Set(wanted)];
}
