// Builds the manual as a site, in out/site. It fails on a broken link, or a public name with no description.
//
//   npm run docs [-- --preview]
//
// SITE_BASE is the path under which the site will be served, such as /sealane/. It defaults to /.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ensureBuilt, ensureInstalledIn, ROOT } from "./setup.mjs";

const { values } = parseArgs({ options: { preview: { type: "boolean" } } });
ensureBuilt();
ensureInstalledIn(join(ROOT, "site"), "Installing the site's tools");
const { commentFaults } = await import("./docs-comments.mjs");
const { buildSite, previewSite } = await import("../site/build.mjs");

const faults = [...commentFaults(), ...(await buildSite())];
if (faults.length > 0) {
  console.error(`${faults.join("\n")}\nThe manual has ${faults.length} ${faults.length === 1 ? "fault" : "faults"}.`);
  process.exitCode = 1;
} else {
  console.log('The site is in out/site. To read it, run "npm run docs -- --preview".');
}
if (values.preview) await previewSite();
