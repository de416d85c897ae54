// The API reference, by TypeDoc from the doc comments.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Application } from "typedoc";
import { MarkdownPageEvent } from "typedoc-plugin-markdown";
import { ROOT } from "../scripts/setup.mjs";
import { API_TITLES, STAGE } from "./contents.mjs";

const PREAMBLE = 'Import each of these names from `"sealane"`. The examples leave that line out.';

export async function stageApi() {
  const index = readFileSync(join(ROOT, "src", "index.ts"), "utf8");
  const folders = [...index.matchAll(/^export .* from "\.\/(.+)";/gm)].map(([, folder]) => folder);
  const untitled = folders.find((folder) => !API_TITLES[folder]);
  if (untitled) throw new Error(`src/${untitled} has no page. Add it to API_TITLES in site/contents.mjs.`);
  const app = await Application.bootstrapWithPlugins({
    plugin: [import.meta.resolve("typedoc-plugin-markdown")],
    entryPoints: folders.map((folder) => join(ROOT, "src", folder, "index.ts").replaceAll("\\", "/")),
    tsconfig: join(ROOT, "tsconfig.json"),
    out: join(STAGE, "api"),
    name: "API reference",
    readme: "none",
    router: "module",
    flattenOutputFiles: true,
    entryFileName: "index",
    skipErrorChecking: true, // The build has checked the types.
    disableSources: true,
    excludeExternals: true,
    groupOrder: ["Namespaces", "Functions", "Classes", "Interfaces", "Type Aliases", "*"],
    hidePageHeader: true,
    hideBreadcrumbs: true,
    useCodeBlocks: true,
    useHTMLAnchors: true,
    useHTMLEncodedBrackets: true,
    sanitizeComments: true,
    parametersFormat: "table",
    propertiesFormat: "table",
    interfacePropertiesFormat: "table",
    classPropertiesFormat: "table",
    typeAliasPropertiesFormat: "table",
    typeDeclarationFormat: "table",
    tableColumnSettings: { hideModifiers: true, hideInherited: true, hideOverrides: true, hideSources: true },
    logLevel: "Warn",
  });
  app.renderer.on(MarkdownPageEvent.END, (page) => {
    const isFolder = page.model.parent?.isProject();
    const title = isFolder ? `${API_TITLES[page.model.name]} (API)` : page.model.name;
    page.contents = page.contents.replace(/^# .*/, `# ${title}${isFolder ? `\n\n${PREAMBLE}` : ""}`);
  });
  const project = await app.convert();
  if (project) await app.generateOutputs(project);
  if (!project || app.logger.hasErrors()) throw new Error("TypeDoc failed. The cause is above.");
  rmSync(join(STAGE, "api", "index.md")); // docs/api.md takes its place.
}
