// The site's table of contents.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// Not from scripts/setup.mjs: VitePress bundles its configuration, which imports this file.
const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** The pages as VitePress reads them. Each build writes them anew. */
export const STAGE = join(ROOT, "site", ".cache", "pages");
export const OUT = join(ROOT, "out", "site");
export const BASE = `/${process.env.SITE_BASE ?? ""}/`.replace(/\/+/g, "/");

export const NOTEBOOKS = readdirSync(join(ROOT, "notebooks"))
  .filter((name) => /^\d\d-(?!.*-Copy\d).*\.ipynb$/.test(name))
  .sort();

/** Every page of docs/ but the first stands in one of these groups. */
export const GROUPS = {
  Learn: ["first-steps", "model"],
  "How to": [
    "recipes",
    "install",
    "notebooks",
    "explorer",
    "scenarios",
    "tracks",
    "datasets",
    "traffic",
    "plots",
    "experiments",
    "replay",
    "environment",
    "sharing",
    "slurm",
  ],
  "Methods and results": ["method", "joint", "channel-models", "land", "figures", "benchmarks"],
  Reference: ["commands", "scenario-keys", "formats", "reading-files", "notes", "api"],
};

/** The API reference has a page for each folder of src/ that exports public names. */
export const API_TITLES = {
  model: "Problems, schedules and results",
  schedulers: "Solving",
  scenario: "Scenarios",
  tracks: "Tracks",
  propagation: "Path loss",
  formats: "Loading and saving",
  analysis: "Analysis",
  plots: "Plots",
  pages: "Images and pages",
  replay: "Replay and learning",
  siting: "Coverage and siting",
  experiments: "Experiments",
  explorer: "The explorer",
  notebook: "Notebooks",
};

/** A line for each of these files of docs/ that no reader could reach from the sidebar. */
export function ungroupedPages(names) {
  const grouped = ["index", ...Object.values(GROUPS).flat()].map((name) => `${name}.md`);
  return names
    .filter((name) => !grouped.includes(name))
    .map((name) => `docs/${name} is in no group of the sidebar. Add it to GROUPS in site/contents.mjs.`);
}
