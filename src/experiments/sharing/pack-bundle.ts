import { closeSync, existsSync, openSync, readSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { Zip, ZipDeflate } from "fflate";
import { stringify } from "yaml";
import { jsonText } from "../../formats/versions";
import { sha256OfFile, writeOutputs } from "../../files/outputs";
import { InputError } from "../../model/errors";
import { loadExperiment } from "../definition/define";
import { mapFiles } from "../definition/file-names";
import { packageTypeOf } from "../../files/modules/imports";
import { readManifest } from "../output/load-results";
import { FILES, inputPath, type Manifest } from "../output/manifest";
import { figureFiles } from "../output/write-results";
import { hashOf } from "../running/hashing";
import { planRuns } from "../running/plan";
import { BUNDLE_FORMAT, BUNDLE_LIMITS, LAYOUT, type BundleIndex } from "./layout";

type Member = { readonly sha256: string } & ({ readonly path: string } | { readonly text: string });

/** Packs the results in `folder`, with their experiment and its inputs, as one zip. The same results give the same bytes. */
export async function packBundle(
  folder: string,
  path: string,
  options: { readonly force?: boolean } = {},
): Promise<void> {
  const manifest = await readManifest(folder);
  const bytes = manifest.inputs.reduce((sum, input) => sum + input.bytes, 0);
  if (bytes > BUNDLE_LIMITS.bytes * 0.9) {
    throw new InputError(
      "its inputs are too large for a bundle. Cut the tracks down with sealane tracks first.",
      folder,
    );
  }
  const members = new Map<string, Member>();
  const addText = (name: string, text: string): unknown => members.set(name, { text, sha256: hashOf(text) });
  const addFile = async (name: string, from: string, expected?: string): Promise<void> => {
    const sha256 = existsSync(from) ? await sha256OfFile(from) : undefined;
    if (sha256 === undefined || sha256 !== (expected ?? sha256)) {
      const cause = sha256 ? "has changed since the experiment ran" : "is missing";
      throw new InputError(`${cause}. Run the experiment again, then bundle it.`, from);
    }
    members.set(name, { path: from, sha256 });
  };

  addText(LAYOUT.experiment, stringify(mapFiles(manifest.experiment, inInputs), { aliasDuplicateObjects: false }));
  const pathOf = (name: string): string => inputPath(folder, manifest, name);
  for (const input of manifest.inputs) await addFile(inInputs(input.path), pathOf(input.path), input.sha256);
  // experiment.yaml holds the experiment and its scenario in full. A copy of their files would be read by nothing.
  const plan = await planRuns(await loadExperiment(mapFiles(manifest.experiment, pathOf)));
  const read = new Set(plan.inputs.map((input) => input.path));
  const inputs = manifest.inputs.filter((input) => read.has(pathOf(input.path)));
  for (const input of manifest.inputs) if (!inputs.includes(input)) members.delete(inInputs(input.path));
  for (const [name, type] of packageTypes(folder, manifest)) if (!members.has(name)) addText(name, jsonText({ type }));
  const drawings = [FILES.report, ...figureFiles(manifest.experiment.figures)];
  for (const name of [FILES.results, FILES.timings, ...drawings.filter((one) => existsSync(join(folder, one)))]) {
    await addFile(
      `${LAYOUT.results}/${name}`,
      join(folder, name),
      name === FILES.results ? manifest.resultsSha256 : undefined,
    );
  }
  addText(`${LAYOUT.results}/${FILES.manifest}`, jsonText({ ...manifest, inputs, inputFolder: `../${LAYOUT.inputs}` }));

  const sha256 = Object.fromEntries([...members].map(([name, member]) => [name, member.sha256]));
  addText(LAYOUT.index, jsonText({ format: BUNDLE_FORMAT, sha256 } satisfies BundleIndex));
  await writeOutputs(dirname(path), { [basename(path)]: zipped(members) }, options);
}

function inInputs(path: string): string {
  return posix.join(LAYOUT.inputs, path);
}

/** A `.js` file must be read as the same kind of module wherever the bundle is opened. */
function packageTypes(folder: string, manifest: Manifest): [name: string, type: string][] {
  return manifest.inputs
    .filter(({ path }) => path.endsWith(".js"))
    .map(({ path }) => [
      inInputs(posix.join(posix.dirname(path), "package.json")),
      packageTypeOf(inputPath(folder, manifest, path)) ?? "commonjs",
    ]);
}

/** A piece at a time, so that a large track file is never held whole. */
function* zipped(members: ReadonlyMap<string, Member>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const [name, member] of members) {
    const entry = new ZipDeflate(name);
    // A zip holds local time, so this reads the same in every zone.
    entry.mtime = new Date(2000, 0, 1);
    zip.add(entry);
    for (const piece of "text" in member ? [Buffer.from(member.text)] : piecesOf(member.path)) {
      entry.push(piece);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

function* piecesOf(path: string): Generator<Uint8Array> {
  const file = openSync(path, "r");
  try {
    for (;;) {
      const piece = Buffer.allocUnsafe(1 << 20);
      const length = readSync(file, piece);
      if (length === 0) return;
      yield piece.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}
