import { statSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { moduleFiles } from "../../files/modules/imports";
import { prepareModule, type PreparedModule } from "../../files/modules/load";
import { sha256OfFile } from "../../files/outputs";
import { InputError } from "../../model/errors";
import type { OwnFunction } from "../definition/experiment";

export interface InputFile {
  readonly path: string;
  readonly sha256: string;
  readonly bytes: number;
  /** Changes whenever the file is written to or replaced. */
  readonly stamp: string;
}

/** The files that an experiment reads, each hashed once. */
export class Inputs {
  private readonly files = new Map<string, InputFile>();

  async add(path: string, place: string): Promise<InputFile> {
    const known = this.files.get(path);
    if (known) return known;
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile())
      throw new InputError(`${path} ${stats ? "is not an ordinary file" : "does not exist"}.`, place);
    const file = { path, bytes: stats.size, stamp: stampOf(path), sha256: await sha256OfFile(path) };
    this.files.set(path, file);
    return file;
  }

  list(): InputFile[] {
    return [...this.files.values()];
  }
}

/** A run that read a file after it changed must not be stored under the old file's key. */
export function checkUnchanged(files: readonly InputFile[]): void {
  const changed = files.find(({ path, stamp }) => stampOf(path) !== stamp);
  if (changed) throw new InputError("changed while the experiment ran. Run it again.", changed.path);
}

function stampOf(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return [stats?.size, stats?.mtimeNs, stats?.ctimeNs].join();
}

/** Something that a run depends on, with the files that it reads, and their contents in place of their paths. */
export interface Tracked {
  readonly identity: unknown;
  readonly reads: readonly InputFile[];
}

/** The user's modules that an experiment names, each searched for imports and compiled once. Nothing here runs them. */
export class OwnCode {
  /** By path. */
  readonly prepared: Record<string, PreparedModule> = {};
  private readonly sources = new Map<string, ReturnType<typeof moduleFiles>>();

  constructor(private readonly inputs: Inputs) {}

  /** The identity holds the rest of `own` too. */
  async track(own: Partial<OwnFunction> | undefined, place: string): Promise<Tracked> {
    if (!own?.module) return { identity: own, reads: [] };
    const { module, files = [], ...rest } = own;
    await this.inputs.add(module, place);
    const { files: sources, packages } = this.sources.get(module) ?? moduleFiles(module);
    this.sources.set(module, { files: sources, packages });
    const reads: InputFile[] = [];
    for (const path of [...sources, ...files]) reads.push(await this.inputs.add(path, place));
    // After the hashes, so that an edit in between is noticed.
    this.prepared[module] ??= await prepareModule(module);
    const contents = reads.map(({ path, sha256 }) => [relative(dirname(module), path).replaceAll(sep, "/"), sha256]);
    return { identity: { ...rest, contents, packages }, reads };
  }
}
