import { distance } from "fastest-levenshtein";
import { InputError } from "./errors";
import { note, type Note } from "./notes";
import type { ProblemHeader } from "./problem";

const NODE_KEYS = ["id", "name", "kind", "powerW", "receivePowerW", "energyWeight", "battery"];
const KNOWN_KEYS = {
  problem: [
    "slots",
    "slotSeconds",
    "subcarriers",
    "bands",
    "stations",
    "ships",
    "geometry",
    "radios",
    "notes",
    "codedNotes",
    "messages",
    "objective",
    "energyBudgetJ",
    "constraints",
    "cost",
    "linkCost",
  ],
  band: ["id", "subcarriers"],
  station: NODE_KEYS,
  ship: [...NODE_KEYS, "demandBits", "initialBits", "deadlineSlot", "uploadBits", "uploadSlot", "storageBits"],
  battery: ["initialJ", "capacityJ", "harvestW"],
  message: ["id", "from", "to", "bits", "releaseSlot", "deadlineSlot", "weight"],
  link: ["slot", "from", "to", "rateBps", "powerW", "band"],
};

/** Enough for every edit of `editProblem`. */
const MOST_LISTED = 16;

type Part = keyof typeof KNOWN_KEYS;

/** Finds the keys of a hand-made problem that Sealane does not use. They may be slips, or the user's own fields. */
export class StrayKeys {
  private readonly found = new Map<string, { place: string; meant?: string }>();

  checkHeader(header: ProblemHeader): void {
    this.check("problem", header);
    header.bands?.forEach((band, index) => this.check("band", band, index));
    header.stations.forEach((station, index) => this.check("station", station, index));
    header.ships.forEach((ship, index) => this.check("ship", ship, index));
    this.checkBatteries(header);
    this.checkMessages(header);
  }

  checkBatteries({ stations, ships }: ProblemHeader): void {
    for (const [list, nodes] of Object.entries({ stations, ships }))
      nodes.forEach(({ battery }, index) => battery && this.check("battery", battery, `${list}[${index}].battery`));
  }

  checkMessages({ messages }: ProblemHeader): void {
    messages?.forEach((message, index) => this.check("message", message, index));
  }

  /** `at` is the value's index in the list of such parts, or its whole path. */
  check(part: Part, value: object, at?: number | string): void {
    const known = KNOWN_KEYS[part];
    for (const key in value) {
      if (known.includes(key) || this.found.has(`${part}.${key}`)) continue;
      const place = at === undefined ? key : `${typeof at === "number" ? `${part}s[${at}]` : at}.${key}`;
      this.found.set(`${part}.${key}`, {
        place,
        meant: known.find((name) => !(name in value) && resembles(key, name)),
      });
    }
  }

  notes(): Note[] {
    const strays = [...this.found.values()];
    const own = strays.filter(({ meant }) => !meant).map(({ place }) => place);
    return [
      ...strays.flatMap(({ place, meant }) =>
        meant ? note("unknown-key", `${place} is not used. Did you mean "${meant}"?`) : [],
      ),
      ...(own.length > 0 ? [note("own-keys", `Taken as your own fields, and not used: ${own.join(", ")}.`)] : []),
    ];
  }
}

/** Another case, a slip in one letter of four, or another unit or none, as in "deadline" and "uploadBytes". */
function resembles(key: string, name: string): boolean {
  const [typed, proper] = [key, name].map((word) => word.toLowerCase().replace(/[^a-z]/g, ""));
  const stem = name.replace(/(Bits|Slot|Seconds|Bps|W|J)$/, "").toLowerCase();
  const hasUnit = stem !== proper;
  return distance(typed, proper) <= proper.length / 4 || (hasUnit && typed.startsWith(stem));
}

/** Refuses a key of an option that is not `known`. `noun` says what such a key names. */
export function checkKeys(value: object, known: readonly string[], noun: string, place: string): void {
  if (typeof value !== "object" || value === null) throw new InputError(`expected an object, but got ${value}`, place);
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const choices = known.length > 0 ? ` Choose from ${someOf(known)}.` : "";
  throw new InputError(`there is no ${noun} "${unknown}".${choices}`, place);
}

export function someOf(names: readonly string[]): string {
  return names.slice(0, MOST_LISTED).join(", ") + (names.length > MOST_LISTED ? ", …" : "");
}
