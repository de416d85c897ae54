import { boxAround } from "../../geo/box";
import { InputError } from "../../model/errors";
import type { RankedSite, SiteRanking } from "../../siting/rank-sites";
import { percentText, quantityText } from "../../text/units";
import type { Attributes, Figure, PlotOptions } from "../figure";
import { shortText } from "../text";
import { colorBar, COLORS, ROLE, SEQUENTIAL, themed } from "../theme";
import { chartOf } from "./chart";
import { labelSides } from "./labels";
import { coordinates, stationLayer, TRACK_LINE } from "./layers";

/**
 * Maps the candidate sites over the fleet's tracks, each with its rank and its energy.
 *
 * @param ranking - What `rankSites` gives.
 * @param options - The title and the height. By default the plot chooses both.
 * @returns A figure for `show` or `saveFigure`.
 * @example
 * ```ts
 * const sites = [{ id: "Folkestone", position: "51.08, 1.19" }];
 * const ranking = await rankSites("data/strait.yaml", { sites, solve: { method: "cellular" } });
 * await show(plots.sites(ranking));
 * ```
 */
export function sites(ranking: SiteRanking, options: PlotOptions = {}): Figure {
  if (!ranking?.sites?.length) throw new InputError("Expected what rankSites() returns. Is an await missing?");
  // The sites set the view, since a fleet can spread far wider than they do.
  const places = [...ranking.sites, ...ranking.stations];
  const chart = chartOf(
    boxAround(
      places.map(({ latDeg }) => latDeg),
      places.map(({ lonDeg }) => lonDeg),
    )!,
    ranking,
    0.3,
  );
  const at = ({ latDeg, lonDeg }: { latDeg: number; lonDeg: number }) => chart.pointOf(latDeg, lonDeg)!;
  const texts = ranking.sites.map(({ rank, id }) => `${rank}. ${shortText(id, 20)}`);
  const sides = labelSides(
    ranking.sites.map((site, k) => ({ at: chart.toPixels(at(site)), characters: texts[k].length + 2 })),
    ranking.stations.map((station) => chart.toPixels(at(station))),
    [],
  );
  const layer = (name: string, some: readonly RankedSite[], marker: Attributes): Attributes => ({
    type: "scatter",
    mode: "markers+text",
    name,
    ...coordinates(some.map(at)),
    text: some.map(({ rank }) => (rank === 1 ? `<b>${texts[0]}</b>` : texts[rank - 1])),
    textposition: some.map(({ rank }) => sides[rank - 1]),
    textfont: { size: 12 },
    hovertext: some.map((site) => `${texts[site.rank - 1]}: ${outcome(site)}`),
    hoverinfo: "text",
    marker,
  });
  const served = ranking.sites.filter(({ energyJ }) => energyJ !== undefined);
  const short = ranking.sites.filter(({ energyJ }) => energyJ === undefined);
  const energy = {
    color: served.map(({ energyJ }) => Number((energyJ! / 1000).toPrecision(4))),
    ...{ colorscale: SEQUENTIAL, reversescale: true, colorbar: colorBar("Fleet's energy (kJ)") },
    size: 14,
    line: { color: COLORS.ink, width: 1 },
  };
  const tracks = coordinates(ranking.tracks.flatMap((track) => [...track.map(at), undefined]));
  const data = [
    { type: "scatter", mode: "lines", name: "Track", ...tracks, line: TRACK_LINE, hoverinfo: "skip" },
    stationLayer(ranking.stations.map((station) => ({ ...station, at: at(station) }))),
    ...(short.length > 0 ? [layer("Demand not met", short, { symbol: "x", size: 11, color: ROLE.alert })] : []),
    ...(served.length > 0 ? [layer("Demand met", served, energy)] : []),
  ];
  return themed(
    "Sites by the fleet's energy",
    { data, layout: { ...chart.layout, height: chart.heightPx + 120 } },
    options,
  );
}

function outcome({ energyJ, servedShare }: RankedSite): string {
  if (energyJ !== undefined) return quantityText(energyJ, "J");
  return servedShare === undefined ? "no schedule" : `serves ${percentText(servedShare)} of each demand`;
}
