import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { csvLine } from "../files/csv-writer";
import { readTable } from "../files/table";
import { boxAround } from "../geo/box";
import { coastBoxFor } from "../geo/coast/rings";
import { WORLD_CREDIT, worldCoast } from "../geo/coast/world";
import { InputError } from "../model/errors";
import type { Geometry } from "../model/geometry";
import { nodeIds, nodeNumbers, type ProblemHeader } from "../model/problem";
import { allNodes } from "../model/roles";
import type { StoredFacts } from "../scenario/land/stored-facts";

const COLUMNS = { slot: { names: ["slot"] }, id: { names: ["id"] }, lat: { names: ["lat"] }, lon: { names: ["lon"] } };

export const POSITION_FILES = ["positions.csv", "positions.json"];

/** The positions as a table, and beside it the rest of the geometry and the radios. The built-in coast is not stored. */
export function positionFiles(problem: ProblemHeader): Record<string, string | Iterable<string>> {
  if (!problem.geometry) return {};
  const { plane, channel, coast } = problem.geometry;
  const ownCoast = coast?.credit === WORLD_CREDIT ? undefined : coast;
  const lists = (_key: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value;
  return {
    "positions.csv": positionLines(problem, problem.geometry),
    "positions.json": `${JSON.stringify({ format: "sealane-positions/1", plane, channel, radios: problem.radios, coast: ownCoast, box: coast?.box }, lists)}\n`,
  };
}

/** A row for each node in each slot in which it is present. */
export function* positionLines(problem: ProblemHeader, { latDeg, lonDeg }: Geometry): Generator<string> {
  yield csvLine(Object.keys(COLUMNS));
  for (const [node, id] of nodeIds(problem).entries()) {
    for (let slot = 0, at = node * problem.slots; slot < problem.slots; slot++, at++) {
      if (!Number.isNaN(latDeg[at])) yield csvLine([slot, id, latDeg[at], lonDeg[at]]);
    }
  }
}

/** Rows of ships or slots that the user has since cut from the problem are passed over. */
export async function readPositions(
  path: string,
  header: ProblemHeader,
  startMs: number,
): Promise<Pick<ProblemHeader, "geometry" | "radios">> {
  const numbers = nodeNumbers(header);
  const [latDeg, lonDeg] = [0, 1].map(() => new Float64Array(numbers.size * header.slots).fill(NaN));
  await readTable(path, { columns: COLUMNS }, ({ columns }) => (row) => {
    const node = numbers.get(row.text(columns.id));
    const [slot, lat, lon] = [row.finite(columns.slot), row.finite(columns.lat), row.finite(columns.lon)];
    if (Math.abs(lat) > 90 || Math.abs(lon) > 360) throw new InputError(`${lat}, ${lon} is no position.`, row.place);
    if (node === undefined || !Number.isInteger(slot) || slot < 0 || slot >= header.slots) return;
    latDeg[node * header.slots + slot] = lat;
    lonDeg[node * header.slots + slot] = lon;
  });
  const factsPath = path.replace(/(\.csv)?$/i, ".json");
  const { box, radios, ...facts }: StoredFacts = existsSync(factsPath) ? await readFacts(factsPath) : {};
  const geometry: Geometry = { startMs, latDeg, lonDeg, ...facts };
  const stored = { geometry, ...(radios && { radios }) };
  if (geometry.plane || geometry.coast) return stored;
  const nodes = allNodes(header);
  const area = boxAround(
    latDeg.map((lat, at) => (nodes[Math.floor(at / header.slots)].kind === "satellite" ? NaN : lat)),
    lonDeg,
  );
  return area ? { ...stored, geometry: { ...geometry, coast: await worldCoast(box ?? coastBoxFor(area)) } } : stored;
}

async function readFacts(path: string): Promise<StoredFacts> {
  const { parseFacts } = await import("../scenario/land/stored-facts.js");
  return parseFacts(await readFile(path, "utf8"), path);
}
