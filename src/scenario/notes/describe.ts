import { isoTime } from "../../files/dates";
import { toDb } from "../../model/math";
import { note, type Note } from "../../model/notes";
import { describeModem } from "../../propagation/modem";
import { counted, figure, prefixed, rangeOf, someIds, timeSpan } from "../../text/wording";
import { slotTimeMs } from "../voyage/timeline";
import { fullPowerW, type Radio, type Terminal, type Voyage, shipsWithData } from "../voyage/voyage";

/** The values in force, whether the scenario gave them or they are defaults. */
export function describeVoyage(voyage: Voyage): Note[] {
  const { slots, slotSeconds } = voyage;
  const [start, end] = [0, slots].map((slot) => isoTime(Math.round(slotTimeMs(voyage, slot, 0))));
  const groups = {
    station: voyage.stations.filter(({ kind }) => !kind),
    ship: voyage.ships.filter(({ kind }) => !kind),
    buoy: voyage.ships.filter(({ kind }) => kind === "buoy"),
    aircraft: voyage.ships.filter(({ kind }) => kind === "aircraft"),
  };
  const senders = Object.entries(groups).flatMap(([noun, group]) =>
    group.length > 0 ? describeTerminals(group, noun) : [],
  );
  return [
    `Time: ${counted(slots, "slot")} of ${timeSpan(slotSeconds)}, from ${start} to ${end}.`,
    ...(voyage.bands ? describeBands(voyage) : [`Radio: ${describeRadio(voyage, voyage.radio)}.`]),
    `Senders: ${senders.join("; ")}.${voyage.relays ? "" : " No ship relays."}`,
    shipsWithData(voyage, "up").size > 0 && describeReceivers(voyage),
    describeSectors(voyage),
    describeChannel(voyage),
    groups.aircraft.length > 0 &&
      "A link with an aircraft follows the slant range, out to the horizon of its altitude. Flight energy is not counted.",
    describeSatellites(voyage),
  ].flatMap((text) => (typeof text === "string" ? note("voyage", text) : []));
}

const rangeOver = <Node>(nodes: readonly Node[], value: (node: Node) => number): string =>
  rangeOf(nodes.map(value), figure);

function describeRadio({ ships }: Voyage, radio: Radio): string {
  const noise = radio.noiseW
    ? `noise of ${figure(toDb(radio.noiseW) + 30)} dBm`
    : `noise figure ${rangeOver(ships, (ship) => ship.noiseFigureDb)} dB, interference margin ${figure(radio.marginDb)} dB`;
  const subcarriers = `${counted(radio.subcarriers, "subcarrier")} of ${prefixed(radio.bandwidthHz, "Hz")}`;
  const least = `no link under ${prefixed(radio.minRateBps, "bit/s")}`;
  return `${subcarriers} at ${prefixed(radio.frequencyHz, "Hz")}, ${noise}, ${least}, ${describeModem(radio.modem)}`;
}

function describeBands(voyage: Voyage): string[] {
  const { bands = [], stations, ships, relays } = voyage;
  const lines = bands.map((radio, band) => {
    const users = [...stations, ...ships].filter((node) => node.bands?.includes(band)).map((node) => node.id);
    return `Band ${radio.id}${users.length > 0 ? `, for ${someIds(users)}` : ""}: ${describeRadio(voyage, radio)}.`;
  });
  const inCells =
    relays && ships.some((ship) => !ship.bands)
      ? " A ship that names none relays in those of the nearest shore station."
      : "";
  return bands.length > 1 ? [...lines, `Bands are taken not to interfere.${inCells}`] : lines;
}

function describeReceivers({ stations }: Voyage): string {
  const [gains, figures] = [
    rangeOver(stations, (node) => node.receiveGainDbi),
    rangeOver(stations, (node) => node.noiseFigureDb),
  ];
  return `Stations receive with ${gains} dBi and a noise figure of ${figures} dB.`;
}

function describeSectors({ stations }: Voyage): string | undefined {
  const sectors = stations.flatMap(({ id, sector }) =>
    sector ? `${id} (${figure(sector.beamwidthDeg)}° wide, towards ${figure(sector.azimuthDeg)}°)` : [],
  );
  return sectors.length > 0 ? `Sectors, each with its gain on the boresight: ${someIds(sectors)}.` : undefined;
}

function describeSatellites({ stations }: Voyage): string | undefined {
  const satellites = stations.filter(({ satellite }) => satellite);
  if (satellites.length === 0) return undefined;
  const elevations = rangeOver(satellites, ({ satellite }) => satellite!.minElevationDeg);
  const gains = rangeOver(satellites, ({ satellite }) => satellite!.shipGainDbi);
  return (
    `In orbit: ${describeTerminals(satellites, "satellite")}. Ships see them from ${elevations}° up, with ${gains} dBi, ` +
    "through free space. Their power counts as energy, and their link to the shore does not."
  );
}

function describeTerminals(terminals: readonly Terminal[], noun: string): string {
  const range = (value: (terminal: Terminal) => number): string => rangeOver(terminals, value);
  const [gains, levels, efficiency, circuit, receiving] = [
    range((node) => node.gainDbi),
    range((node) => node.powerLevelsW.length),
    range((node) => 100 * node.amplifierEfficiency),
    range((node) => node.circuitPowerW),
    range((node) => node.receivePowerW),
  ];
  return [
    `${counted(terminals.length, noun).replace("aircrafts", "aircraft")} at ${range(fullPowerW)} W`,
    levels !== "1" && `${levels} power levels`,
    efficiency !== "100" && `amplifiers ${efficiency}% efficient`,
    circuit !== "0" && `${circuit} W of circuit power`,
    receiving !== "0" && `${receiving} W to receive`,
    `${gains} dBi`,
    noun === "satellite"
      ? `${range((node) => node.heightM / 1000)} km high`
      : `${range((node) => node.heightM)} m high`,
  ]
    .filter(Boolean)
    .join(", ");
}

function describeChannel({ channel, radio, stations, ships, plane }: Voyage): string {
  const { model, shadowing, ductHeightM } = channel;
  const inDuct = [...stations, ...ships].filter((node) => node.heightM < ductHeightM).length;
  const fading = radio.ricianK ? `Rician fading with K = ${figure(toDb(radio.ricianK))} dB` : "Rayleigh fading";
  const parts = [
    `${typeof model === "string" ? model : "your own model"}${channel.horizon ? " up to the radio horizon" : ""}`,
    plane && "on a flat plane",
    channel.rangeM < Infinity && `no link over ${figure(channel.rangeM / 1000)} km`,
    model === "three-ray" &&
      `a duct ${figure(ductHeightM)} m high that holds ${inDuct} of ${stations.length + ships.length} antennas`,
    model === "round-earth" && `${channel.polarization} polarization, waves of ${figure(channel.waveHeightM)} m`,
    model === "p1812" &&
      `${channel.polarization} polarization, the loss not exceeded for ${channel.timePercent}% of the time`,
    model === "p1812" && `ΔN = ${channel.deltaN}, N₀ = ${channel.n0}`,
    shadowing && `shadowing of ${figure(shadowing.sigmaDb)} dB over ${figure(shadowing.distanceM)} m`,
    radio.ricianK !== undefined && `ergodic rates under ${fading}`,
    channel.samplesPerSlot > 1
      ? "rates averaged over each slot"
      : `rates at ${["the start of each slot", "mid-slot", "the end of each slot"][2 * channel.slotShare]}`,
  ];
  return `Channel: ${parts.filter(Boolean).join(", ")}.`;
}
