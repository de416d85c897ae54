import { distance } from "fastest-levenshtein";
import { note, type Note } from "./notes";
import type { ProblemHeader } from "./problem";

const NODE_KEYS = ["id", "name", "kind", "powerW"];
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
  ],
  band: ["id", "subcarriers"],
  station: NODE_KEYS,
  ship: [...NODE_KEYS, "demandBits", "initialBits", "deadlineSlot", "uploadBits", "uploadSlot"],
  link: ["slot", "from", "to", "rateBps", "powerW", "band"],
};

type Part = keyof typeof KNOWN_KEYS;

/** Finds the keys of a hand-made problem that Sealane does not use. They may be slips, or the user's own fields. */
export class StrayKeys {
  private readonly found = new Map<string, { place: string; meant?: string }>();

  constructor(header: ProblemHeader) {
    this.check("problem", header);
    header.bands?.forEach((band, index) => this.check("band", band, index));
    header.stations.forEach((station, index) => this.check("station", station, index));
    header.ships.forEach((ship, index) => this.check("ship", ship, index));
  }

  check(part: Part, value: object, index?: number): void {
    const known = KNOWN_KEYS[part];
    for (const key in value) {
      if (known.includes(key) || this.found.has(`${part}.${key}`)) continue;
      const place = index === undefined ? key : `${part}s[${index}].${key}`;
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
