import type { Land } from "../../geo/land";
import { footM } from "../../geo/terrain/raster";
import type { ChannelFacts, Geometry } from "../../model/geometry";
import { DEFAULT_SEA, type ChannelModel, type PathLossModel } from "../../propagation/propagation";
import type { VoyageShip, VoyageStation } from "../voyage/voyage";

interface VoyageChannel extends Pick<ChannelFacts, "frequenciesHz"> {
  readonly antennas: readonly (VoyageStation | VoyageShip)[];
  readonly model: ChannelModel | PathLossModel;
  readonly ductHeightM?: number;
  readonly land?: Land;
}

/** What a problem keeps of its voyage's land and channel, for maps and for `channelNotes`. */
export function channelGeometry(voyage: VoyageChannel): Pick<Geometry, "coast" | "channel"> {
  const { model, land, frequenciesHz, ductHeightM = DEFAULT_SEA.ductHeightM } = voyage;
  const antennas = voyage.antennas.map((node) => {
    const groundM = land && "latDeg" in node && !node.satellite ? footM(land.terrain, node) : 0;
    const sector = "sector" in node && node.sector;
    return { id: node.id, heightM: node.heightM, ...(groundM > 0 && { groundM }), ...(sector && { sector }) };
  });
  const channel = { ductHeightM, ignoresLand: !land?.blocks, frequenciesHz, antennas };
  return { ...(land && { coast: land.coast }), channel: typeof model === "string" ? { model, ...channel } : channel };
}
