import type { OwnSettings } from "../definition/node-schemas";
import { trafficKindOf } from "../fleet/generated";
import { layerFinder, type Layer } from "../fleet/member";
import { radiosOf, shipsWithData, type Terminal, type VoyageShip } from "../voyage/voyage";
import type { KeyCheck } from "./key-check";

export function checkAmountKeys({ settings, members, idle }: KeyCheck): void {
  const layersOf = layerFinder(settings);
  for (const flow of ["demand", "upload"] as const) {
    const rule = settings[flow];
    const isRuled = members.some((member) => !member.kind && !layersOf(member).some((layer) => flow in layer.settings));
    idle(flow, rule, ["perShip", "load", "fairShare", "spread"], !isRuled && `every ship has its own ${flow}`);
    idle(flow, rule, ["load", "fairShare"], rule?.perShip !== undefined && `${flow}.perShip is given`);
    idle(flow, rule, ["fairShare"], rule?.load !== undefined && `${flow}.load is given`);
    idle(flow, rule, ["spread"], (rule?.perShip ?? rule?.load ?? rule?.fairShare) === 0 && `the ${flow} is 0`);
  }
}

export function checkTrafficKeys({ settings, idle }: KeyCheck): void {
  const { traffic, tracks, lanes = [], ships = [], services = [], buoys = [], aircraft = [] } = settings;
  const kind = trafficKindOf(settings);
  idle("traffic", traffic, ["lanes", "offshore", "bearing", "period"], kind === "area" && "traffic.area is given");
  idle("traffic", traffic, ["laneWidth"], kind !== "lanes" && "the traffic follows no lane");
  idle("traffic", traffic, ["course", "courseDraw"], kind !== "area" && "there is no traffic.area");
  idle(
    "traffic",
    traffic,
    ["courseDraw"],
    traffic?.course !== undefined && traffic.course[0] === traffic.course[1] && "traffic.course is one value",
  );
  idle("tracks", tracks, ["range", "moored", "maxShips"], tracks?.ids !== undefined && "tracks.ids names the ships");

  const ofTraffic = traffic && kind === "lanes" ? (traffic.lanes ?? lanes.map(({ id }) => id)) : [];
  const used = new Set([...[...ships, ...services, ...buoys, ...aircraft].map(({ lane }) => lane), ...ofTraffic]);
  lanes.forEach((lane, index) => idle(`lanes[${index}]`, lane, [""], !used.has(lane.id) && "no ship sails there"));
  aircraft.forEach((entry, index) => {
    const isReplaced = entry.timetable?.every((stop) => stop.altitude !== undefined) ?? false;
    idle(`aircraft[${index}]`, entry, ["altitude"], isReplaced && "every stop has its own");
  });
}

type Key = keyof OwnSettings;
const SENDING_KEYS = ["power", "powerLevels", "amplifierEfficiency", "circuitPower"] as const;
const SHIP_KEYS = [
  ...SENDING_KEYS,
  "gain",
  "noiseFigure",
  "receivePower",
  "bands",
  "height",
  "initial",
  "deadline",
  "uploadReady",
  "demand",
  "upload",
  "storage",
] as const;

/** The keys of stations and ships. One that several ships share has an effect if it has one on any of them. */
export function checkNodeKeys({ settings, voyage, members, idle }: KeyCheck): void {
  const { channel, ships } = voyage;
  const hasUploads = shipsWithData(voyage, "up").size > 0;
  const onlyUploads = hasUploads && shipsWithData(voyage, "down").size === 0;
  const relays = voyage.relays && ships.length > 1;
  const ignoresHeights =
    channel.model === "free-space" &&
    !channel.horizon &&
    !voyage.land?.blocks &&
    !settings.tracks &&
    !settings.aircraft?.length;
  const ofTerminal = (node: Terminal): Partial<Record<Key, string | false>> => ({
    noiseFigure: radiosOf(voyage).every((radio) => radio.noiseW) && "the noise is given outright",
    height: ignoresHeights && "free space with no horizon ignores heights",
    powerLevels: node.powerLevelsW.length === 1 && "no level is under full power",
  });
  const ofShip = (ship: VoyageShip): Partial<Record<Key, string | false>> => ({
    ...ofTerminal(ship),
    ...(!relays && !hasUploads && Object.fromEntries(SENDING_KEYS.map((key) => [key, "no ship relays or uploads"]))),
    gain: !relays && settings.stations.length === 0 && "a satellite's shipGain takes its place",
    ...(onlyUploads && !relays && { noiseFigure: "no ship receives", receivePower: "no ship receives" }),
    bands: !relays && "no ship relays",
    storage: !relays && "no ship relays",
    initial: Boolean(voyage.messages) && ship.demandBits === 0 && "there is no demand for it to count towards",
    deadline:
      ship.demandBits === 0
        ? "there is no demand to meet by then"
        : ship.deadlineSlot === voyage.slots - 1 && "the time planned ends by then",
    uploadReady: ship.uploadBits
      ? ship.uploadSlot === 0 && "the time planned starts no earlier"
      : "there is nothing to upload",
  });

  [...settings.stations, ...(settings.satellites ?? [])].forEach((entry, node) => {
    const satellite = node - settings.stations.length;
    const path = satellite < 0 ? `stations[${node}]` : `satellites[${satellite}]`;
    idle(path, entry, ["noiseFigure", "receiveGain", "receivePower"], !hasUploads && "no ship uploads");
    idle(
      path,
      entry,
      ["azimuth", "beamwidth"],
      voyage.stations[node].sector?.frontToBackDb === 0 && "frontToBack is 0",
    );
    const unused = entry.receiveGain === undefined ? SENDING_KEYS : [...SENDING_KEYS, "gain"];
    idle(path, entry, unused, onlyUploads && "no ship has a demand");
    for (const [key, reason] of Object.entries(ofTerminal(voyage.stations[node]))) idle(path, entry, [key], reason);
  });

  const layersOf = layerFinder(settings);
  const verdicts = new Map<Layer, Partial<Record<Key, string | false>>>();
  members.forEach((member, j) => {
    const reasons = ofShip(ships[j]);
    layersOf(member).forEach((layer, rank, layers) => {
      const verdict = verdicts.get(layer) ?? {};
      for (const key of SHIP_KEYS) {
        const isReplaced = layers.slice(0, rank).some((stronger) => key in stronger.settings);
        if (isReplaced) verdict[key] ??= "every ship has its own";
        else if (verdict[key] !== false) verdict[key] = reasons[key] ?? false;
      }
      verdicts.set(layer, verdict);
    });
  });
  for (const [
    {
      keyPath: [list, index],
      settings: given,
    },
    verdict,
  ] of verdicts) {
    for (const [key, reason] of Object.entries(verdict))
      idle(index === undefined ? list : `${list}[${index}]`, given, [key], reason);
  }
}
