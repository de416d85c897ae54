// Gathers the manual, the notebooks, the API reference and the explorer, and has VitePress make a site of them.
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { preview } from "vite";
import { build } from "vitepress";
import { saveExplorer } from "../dist/index.js";
import { ROOT } from "../scripts/setup.mjs";
import { stageApi } from "./api.mjs";
import { BASE, NOTEBOOKS, OUT, STAGE, ungroupedPages } from "./contents.mjs";
import { brokenLinks } from "./links.mjs";
import { stagePages } from "./pages.mjs";

const SITE = join(ROOT, "site");

/** Resolves to a line for each fault. The site is written even then, so that the faults can be looked at. */
export async function buildSite() {
  const pages = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  rmSync(STAGE, { recursive: true, force: true });
  const missing = stagePages([...pages.map((name) => `docs/${name}`), ...NOTEBOOKS.map((name) => `notebooks/${name}`)]);
  await stageApi();
  await saveExplorer(join(ROOT, "data", "strait.yaml"), join(STAGE, "public", "live", "strait.html"));
  await build(SITE);
  return [...ungroupedPages(pages), ...missing, ...brokenLinks(OUT, BASE)];
}

/** Serves the built site, and prints its address. */
export async function previewSite() {
  // VitePress's own server takes seconds to compress the explorer, and listens beyond this machine.
  const server = await preview({ configFile: false, root: SITE, base: BASE, appType: "mpa", build: { outDir: OUT } });
  server.printUrls();
}
