import type { Geometry } from "./geometry";
import { hasLinkColumns, mapLinkColumns } from "./link-columns";
import { findLink } from "./links";
import { bandsOf, nodeIds, nodeNumbers, type Problem, type ProblemHeader } from "./problem";
import { ProblemBuilder } from "./problem-builder";
import { nodeCount } from "./roles";

export interface Derivation {
  /** The slot of the source that becomes slot 0. Default 0. */
  readonly firstSlot?: number;
  /** The new rate of a link of the source. It sees the kept links in their order, and 0 removes one. */
  readonly rateOf?: (link: number) => number;
}

/**
 * The problem `header`, with the links and positions that `source` has for the same nodes, bands and slots.
 * Nodes and bands are matched by id. The columns of the header's constraints and cost are by link of `source`.
 */
export function deriveProblem(
  source: Problem,
  header: Omit<ProblemHeader, "geometry">,
  { firstSlot = 0, rateOf }: Derivation = {},
): Problem {
  const { links } = source;
  const numbers = nodeNumbers(header);
  const newNode = nodeIds(source).map((id) => numbers.get(id) ?? -1);
  const newBand = bandsOf(source).map(({ id }) => bandsOf(header).findIndex((band) => band.id === id));
  const [first, end] = [firstSlot, firstSlot + header.slots].map((slot) => links.slotStart[slot]);
  const geometry = source.geometry && derivedGeometry(source, source.geometry, header, newNode, firstSlot);
  const builder = new ProblemBuilder(Object.assign({}, header, geometry && { geometry }), {
    expectedLinks: end - first,
  });
  const keptLinks: number[] | undefined = hasLinkColumns(header) ? [] : undefined;
  for (let link = first; link < end; link++) {
    const from = newNode[links.from[link]];
    const to = newNode[links.to[link]];
    const band = newBand[links.band[link]];
    if (from < 0 || to < 0 || band < 0) continue;
    const rateBps = rateOf ? rateOf(link) : links.rateBps[link];
    if (!(rateBps > 0)) continue;
    builder.add(links.slot[link] - firstSlot, from, to, rateBps, links.powerW[link], band);
    keptLinks?.push(link);
  }
  const derived = builder.build();
  if (!keptLinks) return derived;
  const sourceLinks = new Int32Array(derived.links.count);
  for (const link of keptLinks) {
    const [from, to] = [newNode[links.from[link]], newNode[links.to[link]]];
    const slot = links.slot[link] - firstSlot;
    sourceLinks[findLink(derived.links, slot, from, to, links.powerW[link], newBand[links.band[link]])] = link;
  }
  const moved = (column: Float64Array): Float64Array => Float64Array.from(sourceLinks, (link) => column[link]);
  return Object.assign(derived, mapLinkColumns(header, moved));
}

function derivedGeometry(
  source: Problem,
  geometry: Geometry,
  header: ProblemHeader,
  newNode: readonly number[],
  firstSlot: number,
): Geometry {
  const { slots } = header;
  // A user who dropped ships may have cut the positions to match.
  if (geometry.latDeg.length !== nodeCount(source) * source.slots) return geometry;
  const moved = (degrees: Float64Array): Float64Array => {
    const result = new Float64Array(nodeCount(header) * slots).fill(NaN);
    newNode.forEach((node, oldNode) => {
      const first = oldNode * source.slots + firstSlot;
      if (node >= 0) result.set(degrees.subarray(first, first + slots), node * slots);
    });
    return result;
  };
  const startMs = geometry.startMs + 1000 * firstSlot * source.slotSeconds;
  return { ...geometry, startMs, latDeg: moved(geometry.latDeg), lonDeg: moved(geometry.lonDeg) };
}
