import type { Cells, Sample } from "../../files/cells";
import { plainName } from "../../files/table";
import { wordsOf } from "../../files/words";
import { namedColumns, rankOf, RESEMBLES, TYPED_ID_NAMES } from "./names";

/** One way to tell the ships apart. */
export interface IdCandidate {
  /** -1 for no id: the file is one ship, or each of its lists is. */
  readonly column: number;
  readonly label: string;
  /** What its name or its values promise. */
  readonly kind: (typeof KINDS)[number];
  /** Of each sampled row. */
  readonly ids: readonly string[];
  /** Whether the values are whole numbers that count the rows. */
  readonly isCounter: boolean;
}

/** Best first. A `vague` name, such as `id`, may as well be a row's. */
const KINDS = ["mmsi", "ship", "mmsi-like", "vague", "id-like", "none", "unknown"] as const;

const SHIP_MMSI = /^[2-7]\d{8}$/;
const VAGUE = /^(id|uid|identifier|name|key)$/;
const ID_LIKE = /(id|no|nr|num|number|name|navn|key|code|hash|hull|sign|label|tag|unit|asset|craft)$/;
const ROW_NAME = /^(featureid|objectid|oid|fid|gid|ogcfid|rowid|row|index|indexlevel0|unnamed0|)$/;
/** What ships have in common, or what changes along one track. */
const ATTRIBUTE =
  /\b(sog|cog|rot|speed|course|heading|status|navstat|type|class|length|width|beam|draft|draught|depth|ele|alt\w*|flag|country|cargo|dest\w*|source|station|receiver|channel|port|stop|berth|place|area|zone|cell|leg|seg\w*|lap|waypoint|year|month|day|hour|minute|second|colou?r|stroke|style\w*)\b/;
/** pandas writes 219000001.0 once a column has a gap, and a spreadsheet may write 219,000,001. */
const NUMBER_AS_ID = /^(\d{4,}[.,]00?|\d{3}([.,\s])\d{3}\2\d{3})$/;

/** A function that reads each row's id in turn. In a typed table, an empty cell means "as above". */
export function idReader(column: number, fillsDown: boolean): (row: Cells) => string {
  let above = "";
  return (row) => {
    const cell = row.text(column).trim();
    const id = NUMBER_AS_ID.test(cell) ? cell.replace(/[.,]00?$|\D/g, "") : cell;
    return (above = id === "" && fillsDown ? above : id);
  };
}

/** Whether its name, or its look of an MMSI, says that it is an id. */
export function isNamed({ kind }: IdCandidate): boolean {
  return KINDS.indexOf(kind) <= KINDS.indexOf("vague");
}

export function holdsMmsis(ids: readonly string[]): boolean {
  return ids.filter((id) => SHIP_MMSI.test(id)).length > 0.7 * ids.length;
}

export function isTypedId(heading: string): boolean {
  return TYPED_ID_NAMES.split(" ").map(plainName).includes(plainName(heading));
}

/** Every column that could be the id, and the choice of none, best first by name. */
export function idCandidates(
  sample: Sample,
  taken: readonly number[],
  fillsDown: (column: number) => boolean,
): IdCandidate[] {
  const { header, rows } = sample;
  const none = rows.map(({ list = 0 }) => String(list));
  const candidates: IdCandidate[] = [{ column: -1, label: "", kind: "none", ids: none, isCounter: false }];
  for (const column of new Set([...namedColumns(header, "id"), ...header.keys()])) {
    const label = header[column];
    const rank = rankOf(label, "id");
    const leaf = plainName(label.replace(/^.*\./, ""));
    // In a path, only the last two keys say what the value is.
    const isAttribute = ATTRIBUTE.test(wordsOf(label.split(".").slice(-2).join(" "))) && rank > rankOf("ship_id", "id");
    if (taken.includes(column)) continue;
    // Whatever its name, a column of ships' MMSIs is worth a try.
    const firstCells = rows.slice(0, 20).map((row) => row.text(column).trim());
    if (isAttribute && rank === Infinity && !firstCells.some((cell) => SHIP_MMSI.test(cell))) continue;
    const ids = rows.map(idReader(column, fillsDown(column)));
    const filled = ids.filter(Boolean);
    const share = (pattern: RegExp): number => filled.filter((id) => pattern.test(id)).length / filled.length;
    if (rank === Infinity && !(share(/^-?\d+[.,]\d*[1-9]|^\d{4}-\d\d-\d\d|^(true|false)$/i) < 0.2)) continue;
    const isMmsiLike = holdsMmsis(filled);
    const isUnique = new Set(filled).size === filled.length;
    const isRowName = ROW_NAME.test(plainName(label)) || ROW_NAME.test(leaf);
    if (isRowName && isUnique && !isMmsiLike) continue;
    // `ship.id` is not vague, but `data.id` is.
    const isVague = isRowName || (VAGUE.test(leaf) && (rank === Infinity || rank >= rankOf(leaf, "id")));
    const claims = {
      mmsi: /mmsi/i.test(label),
      ship: rank <= RESEMBLES && !isVague,
      "mmsi-like": isMmsiLike,
      vague: isVague,
      "id-like": ID_LIKE.test(leaf),
    };
    const kind = (isAttribute ? undefined : KINDS.find((kind) => claims[kind as keyof typeof claims])) ?? "unknown";
    candidates.push({ column, label, kind, ids, isCounter: isUnique && countsRows(filled) });
  }
  // An MMSI column that is mostly empty, beside a full column of names, is no use.
  const filledCount = ({ ids }: IdCandidate): number => ids.filter(Boolean).length;
  const fullest = Math.max(1, ...candidates.filter(isNamed).map(filledCount));
  return candidates
    .filter(
      (candidate) =>
        rows.length === 0 || filledCount(candidate) >= (isNamed(candidate) ? fullest / 4 : rows.length * 0.9),
    )
    .sort((a, b) => orderOf(a) - orderOf(b));
}

/** Usual names keep their own order, but an MMSI comes before them all. */
function orderOf({ kind, label }: IdCandidate): number {
  const rank = Math.min(rankOf(label, "id"), RESEMBLES + 1) / (2 * RESEMBLES);
  return KINDS.indexOf(kind === "vague" && rank < 0.5 ? "ship" : kind) + rank;
}

function countsRows(ids: readonly string[]): boolean {
  const numbers = ids.map((id) => Number(/\d+$/.exec(id)?.[0]));
  const rises = numbers.filter((number, k) => number > numbers[k - 1]).length;
  const [least, most] = [Math.min, Math.max].map((pick) => numbers.reduce((a, b) => pick(a, b), numbers[0]));
  return most - least < 2 * ids.length || (ids.length >= 8 && rises === ids.length - 1 && !SHIP_MMSI.test(ids[0]));
}
