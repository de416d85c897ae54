import { statSync } from "node:fs";
import { sha256OfFile } from "../../files/outputs";
import { InputError } from "../../model/errors";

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
