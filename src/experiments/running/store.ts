import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeFileAtomic } from "../../files/atomic";
import { InputError } from "../../model/errors";
import type { Note } from "../../model/notes";
import { hashOf } from "./hashing";
import type { Outcome } from "../definition/row";

/** Keys cover Sealane's own code, so a version never meets a record that another version wrote. */
const RUN_FORMAT = "sealane-run/1";

const STORE_FOLDER = "runs";

/** What a run was asked to do. Energies compare only where it is the same. */
export interface Workload {
  readonly ships: number;
  /** Of the ships' ids. */
  readonly fleetHash: string;
  /** Demands and uploads together. */
  readonly totalBits: number;
}

export interface RunRecord {
  readonly outcome: Outcome;
  /** The user's measures, by name. */
  readonly own?: Readonly<Record<string, number | undefined>>;
  readonly solveSeconds?: number;
  /** The defaults chosen and the warnings raised while the problem was made. */
  readonly notes?: readonly string[];
  /** Every warning of the problem and the solve, and the solve's other notes. */
  readonly codedNotes?: readonly Note[];
  /** Absent if no problem could be made. */
  readonly workload?: Workload;
  /** Whether the method chose among power levels. Absent if the problem has none. */
  readonly usesPowerLevels?: boolean;
  readonly ranOutOfTime?: boolean;
  /** Whether the run ended on bad input, and so made no attempt. */
  readonly isRefused?: boolean;
  /** Node's version, the system and the processor. */
  readonly machine: string;
}

/** One small file a run, named by the hash of its inputs. Any number of processes can share it, without locks. */
export class RunStore {
  constructor(private readonly out: string) {}

  /** A damaged record counts as missing, so its run is made again. */
  read(key: string): RunRecord | undefined {
    try {
      const { format, record, check } = JSON.parse(readFileSync(this.pathOf(key), "utf8"));
      return format === RUN_FORMAT && check === checksum(key, record) ? record : undefined;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === undefined || code === "ENOENT" || code === "ENOTDIR") return undefined;
      throw error;
    }
  }

  /** For a run that is known to have been stored. */
  readStored(key: string): RunRecord {
    const record = this.read(key);
    if (!record) throw new InputError("was removed or damaged while in use. Run the command again.", this.pathOf(key));
    return record;
  }

  write(key: string, record: RunRecord): Promise<void> {
    const text = JSON.stringify({ format: RUN_FORMAT, record, check: checksum(key, record) });
    return writeFileAtomic(this.pathOf(key), `${text}\n`);
  }

  /** Shared file systems are slow with very many files in one folder. */
  private pathOf(key: string): string {
    return join(this.out, STORE_FOLDER, key[0], `${key}.json`);
  }
}

function checksum(key: string, record: RunRecord): string {
  return hashOf(key + JSON.stringify(record));
}
