// Bundles the code that runs in a browser into dist/browser/.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "./setup.mjs";

const require = createRequire(import.meta.url);
const [SOURCE, DIST] = [join(ROOT, "src", "explorer"), join(ROOT, "dist")];
const { HOST_SCRIPT_FILE, SCRIPT_FILES } = require("../dist/explorer/page.js");
const { IMAGE_SCRIPT_FILE } = require("../dist/pages/images/job.js");

/** Shared code names these for reading files and units, and for `exact`. The explorer never gets that far. */
const NODE_ONLY_PACKAGES = /^(highs|mathjs|zod|piscina|playwright-core|geotiff|@geo-maps)(\/|$)/;

/** test/explorer/bundle.slow.test.mjs fails if the solver comes to need what is left out here. */
const withoutNode = {
  name: "without-node",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path }) =>
      isBuiltin(path) || NODE_ONLY_PACKAGES.test(path) ? { path, namespace: "absent" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "module.exports = {};" }));
    bundler.onLoad({ filter: /schedulers.joint.platform\.ts$/ }, () => ({
      contents: 'export * from "./worker/platform";',
      resolveDir: SOURCE,
    }));
  },
};

async function bundled(entry, constants = {}) {
  const { outputFiles } = await build({
    entryPoints: [join(SOURCE, entry)],
    bundle: true,
    minify: true,
    write: false,
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
    plugins: [withoutNode],
    logLevel: "error",
  });
  return outputFiles[0].text;
}

function kernelBase64() {
  return readFileSync(join(DIST, "schedulers", "joint", "kernel.wasm"), "base64");
}

const scripts = {
  // The whole of Plotly would be most of the page, and slow to start.
  [SCRIPT_FILES.plotly]: readFileSync(require.resolve("plotly.js-cartesian-dist-min"), "utf8"),
  [SCRIPT_FILES.view]: bundled("view/style.css").then((style) => bundled("view/main.ts", { STYLE: style })),
  [SCRIPT_FILES.worker]: bundled("worker/main.ts", { KERNEL_BASE64: kernelBase64() }),
  [HOST_SCRIPT_FILE]: bundled("../notebook/export/explorer-host.ts"),
  [IMAGE_SCRIPT_FILE]: bundled("../pages/browser/image-page.ts"),
};
mkdirSync(join(DIST, "browser"), { recursive: true });
for (const [name, script] of Object.entries(scripts)) {
  // An HTML parser changes line ends before a script's hash is checked, and gives these two tags a meaning.
  const inline = (await script).replace(/\r\n?/g, "\n").replace(/<(\/script|!--)/gi, "\\x3C$1");
  writeFileSync(join(DIST, "browser", name), inline);
}

await import("./bundle-lab.mjs");
