import { readFileSync } from "node:fs";

/** The reference energies in joules. A missing figure means that the method found no schedule. */
export const REFERENCE = readFileSync(new URL("reference.csv", import.meta.url), "utf8")
  .trim()
  .split(/\r?\n/)
  .slice(1)
  .map((line) => {
    const [name, ...cells] = line.split(",");
    const [seed, links, step1, step2, step3, lowerBoundJ, bestKnownJ] = cells.map((cell) =>
      cell ? Number(cell) : undefined,
    );
    return { name, seed, links, stepEnergyJ: [step1, step2, step3].filter(Boolean), lowerBoundJ, bestKnownJ };
  });
