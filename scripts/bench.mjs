// npm run bench [-- PART... --full]: prints each part's figures as Markdown tables.
import { cpus, totalmem } from "node:os";
import { ensureBuilt } from "./setup.mjs";

const PARTS = [
  "release",
  "fleets",
  "peer",
  "methods",
  "uploads",
  "messages",
  "harbour",
  "modem",
  "land",
  "coast",
  "scaling",
  "warm",
  "levels",
  "replay",
  "environment",
  "explorer",
  "tracks",
  "datasets",
  "sweep",
];
const words = process.argv.slice(2);
const chosen = words.filter((word) => word !== "--full");
if (chosen.some((part) => !PARTS.includes(part))) {
  console.error(`usage: npm run bench [-- PART... --full], where a PART is one of ${PARTS.join(", ")}`);
  process.exit(2);
}

/** "overBoundPercent" becomes "over bound %". */
function heading(key) {
  const text = key
    .replace(/[A-Z]+(?![a-z])|[A-Z]|\d+/g, (part) => ` ${part}`)
    .replace(/[A-Z][a-z]/g, (part) => part.toLowerCase());
  return text.replace(/\bpercent/, "%").replace("KJ", "kJ");
}

function cell(value = "") {
  if (typeof value !== "number") return value ?? "";
  const digits = Number.isInteger(value) || Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 10 ? 1 : 2;
  return value.toLocaleString("en-US", {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    signDisplay: "negative",
  });
}

function markdown({ title, rows }) {
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const lines = [keys.map(heading), keys.map(() => "---"), ...rows.map((row) => keys.map((key) => cell(row[key])))];
  return `### ${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`;
}

ensureBuilt();
console.log(
  `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}\n`,
);
for (const part of chosen.length > 0 ? chosen : PARTS) {
  console.error(`Running ${part} ...`);
  const { run } = await import(`../bench/${part}.mjs`);
  for (const table of [await run({ full: words.includes("--full") })].flat()) console.log(markdown(table));
}
