import { ringsOf, signedArea } from "../../geo/coast/rings";
import { radioHorizonM } from "../../propagation/propagation";
import type { Settings } from "../definition/schema";
import { DEFAULT_SEED } from "../voyage/equipment";
import { nothingMoves, type KeyCheck } from "./key-check";

export function checkChannelKeys(check: KeyCheck): void {
  const { settings, voyage, idle } = check;
  const { channel } = settings;
  const { model, horizon, rangeM } = voyage.channel;
  const atSea = [...voyage.stations, ...voyage.ships].filter(({ kind }) => kind !== "satellite");
  const ofModel = `the model is ${typeof model === "string" ? model : "your own"}`;
  const diffracts = model === "round-earth" || model === "p1812" || atSea.some(({ kind }) => kind === "aircraft");
  idle("channel", channel, ["ductHeight"], model !== "three-ray" && ofModel);
  idle("channel", channel, ["waveHeight"], model !== "round-earth" && ofModel);
  idle("channel", channel, ["polarization"], !diffracts && ofModel);
  idle("channel", channel, ["timePercent", "deltaN", "n0"], model !== "p1812" && ofModel);
  idle("", settings, ["land"], settings.plane && settings.land !== "none" && "a plane has no land");
  // The sea is cut out of a ring round the whole box, so with no land the areas cancel.
  const landDeg2 = voyage.land && ringsOf(voyage.land.coast).reduce((sum, ring) => sum + signedArea(ring), 0);
  const isOpenSea = landDeg2 !== undefined && Math.abs(landDeg2) < 1e-9 && !voyage.land?.terrain.length;
  idle(
    "land",
    settings.land === "none" ? undefined : settings.land,
    ["height"],
    isOpenSea && "there is no land near the voyage",
  );
  const hasTerrain = Boolean(voyage.land?.terrain.length);
  settings.stations.forEach((station, index) =>
    idle(`stations[${index}]`, station, ["onTerrain"], !hasTerrain && "there is no land.terrain here"),
  );
  const inDuct = atSea.filter(({ heightM }) => heightM < voyage.channel.ductHeightM);
  idle("channel", channel, ["ductHeight"], inDuct.length < 2 && "no link has both of its antennas in the duct");

  const [highestM, nextM = 0] = atSea.map(({ heightM }) => heightM).sort((a, b) => b - a);
  const horizonEndsAll = horizon && rangeM >= radioHorizonM(highestM, nextM);
  idle("channel", channel, ["range"], horizonEndsAll && "the radio horizon ends every link before it");
  const lowestM = atSea.reduce((least, { heightM }) => Math.min(least, heightM), Infinity);
  idle(
    "channel",
    channel,
    ["horizon"],
    rangeM <= radioHorizonM(lowestM, lowestM) && "channel.range ends every link before it",
  );
  idle(
    "channel",
    channel,
    ["ricianK"],
    (channel?.fading ?? "rician") !== "rician" && `channel.fading is ${channel?.fading}`,
  );

  const shadowing = channel?.shadowing;
  idle("channel.shadowing", shadowing, ["distance", "time"], shadowing?.sigma === 0 && "its sigma is 0");
  idle("channel.shadowing", shadowing, ["distance"], nothingMoves(check) && "nothing moves");
  // A track file gets its `rate` by default, and may turn out to be a snapshot.
  const isSteady = !settings.tracks && typeof model === "string" && nothingMoves(check);
  idle("channel", channel, ["rate"], isSteady && "nothing moves");

  const isRandom =
    settings.traffic ||
    shadowing?.sigma ||
    settings.demand?.spread ||
    settings.upload?.spread ||
    settings.uncertainty ||
    settings.streams?.some(({ arrivals }) => arrivals === "poisson");
  // A sweep writes the default seed into every scenario.
  idle("", settings, ["seed"], !isRandom && settings.seed !== DEFAULT_SEED && "nothing in the scenario is random");
}

export function checkRadioKeys({ settings, voyage, idle }: KeyCheck): void {
  const { radio, bands: listed = [] } = settings;
  const users = [...voyage.stations, ...(voyage.relays ? voyage.ships : [])];
  const isUsed = (band: number): boolean => users.some((node) => node.bands?.includes(band));
  listed.forEach((band, index) => {
    idle(`bands[${index}]`, band, [""], !isUsed(index) && "no station or relay has that band");
    idle(`bands[${index}]`, band, ["margin"], Boolean(band.noise ?? radio?.noise) && "the noise is given outright");
  });

  // What each band in use says itself. The band that satellites get by default has a frequency of its own.
  const own = (voyage.bands ?? [{ id: "" }]).flatMap(({ id }, band): NonNullable<Settings["radio"]>[] =>
    voyage.bands && !isUsed(band) ? [] : [listed[band] ?? (id === "satellite" ? { frequency: 1 } : {})],
  );
  const replaced = "every band has its own";
  for (const key of ["bandwidth", "subcarriers", "margin", "minRate", "noise", "modem"] as const) {
    idle("radio", radio, [key], own.every((band) => band[key] !== undefined) && replaced);
  }
  idle("radio", radio, ["frequency", "wavelength"], own.every((band) => band.frequency ?? band.wavelength) && replaced);
  idle(
    "radio",
    radio,
    ["margin"],
    own.every((band) => band.margin !== undefined || (band.noise ?? radio?.noise)) && "the noise is given outright",
  );
}
