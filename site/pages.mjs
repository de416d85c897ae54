// Turns the project's files into the site's pages. The links in them are written for the repository, and are redirected.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { slug } from "github-slugger";
import { ROOT } from "../scripts/setup.mjs";
import { API_TITLES, STAGE } from "./contents.mjs";
import { notebookAsMarkdown } from "./notebook.mjs";

/** A browser would download such a file, so it gets a page that shows it. */
const LANGUAGES = {
  ".yaml": "yaml",
  ".cff": "yaml",
  ".ts": "ts",
  ".mjs": "js",
  ".py": "python",
  ".tex": "tex",
  "": "text",
};
const CODE_OR_LINK = /^ *(`{3,})[^]*?^ *\1|`[^`\n]+`|\]\((?<target>[^)\s]+)\)/gm;
const UNSEARCHED = "---\nsearch: false\n---\n\n";

/** Stages these files and all that they link to. Returns a line for each link to a file that does not exist. */
export function stagePages(sources) {
  const queue = new Set(sources);
  const missing = [];
  for (const source of queue) {
    if (!isPage(source)) {
      cpSync(join(ROOT, source), join(STAGE, "public", addressOf(source)));
      continue;
    }
    const redirect = (target) => {
      if (/^(\w+:|\/)/.test(target)) return target;
      const [path, anchor] = target.split("#");
      const linked = path ? posix.join(posix.dirname(source), decodeURI(path)).replace(/\/$/, "") : source;
      if (linked.startsWith("..") || !existsSync(join(ROOT, linked))) {
        missing.push(`${source}: there is no file ${target}`);
        return "#";
      }
      queue.add(linked);
      // Jupyter's anchors keep a heading's capitals and punctuation.
      const heading = anchor && linked.endsWith(".ipynb") ? slug(decodeURIComponent(anchor)) : anchor;
      return encodeURI(`/${addressOf(linked)}`) + (heading ? `#${heading}` : "");
    };
    const text = markdownOf(source).replace(CODE_OR_LINK, (match, _fence, target) =>
      target ? `](${redirect(target)})` : match,
    );
    stage(addressOf(source), text);
  }
  return missing;
}

export function stage(address, content) {
  mkdirSync(dirname(join(STAGE, address)), { recursive: true });
  writeFileSync(join(STAGE, address), content);
}

function isPage(source) {
  return [".md", ".ipynb", ...Object.keys(LANGUAGES)].includes(posix.extname(source));
}

/** Where a file of the project stands in the site. */
function addressOf(source) {
  if (/^docs\/[^/]+\.md$/.test(source)) return posix.basename(source);
  if (source.endsWith(".ipynb")) return source.replace(/\.ipynb$/, ".md");
  if (!isPage(source)) return `files/${source}`;
  return `files/${source.replace(/\.md$/, "").replaceAll(".", "-")}.md`;
}

function markdownOf(source) {
  const path = join(ROOT, source);
  if (statSync(path).isDirectory()) {
    const items = readdirSync(path).map((name) => `- \`${name}\`\n`);
    return `${UNSEARCHED}# ${source}\n\nThis folder of the project holds:\n\n${items.join("")}`;
  }
  const text = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  if (source.endsWith(".ipynb")) {
    return notebookAsMarkdown(JSON.parse(text), source, (number, png) => {
      const address = `files/${source.replace(/\.ipynb$/, "")}-${number}.png`;
      stage(`public/${address}`, png);
      return `/${address}`;
    });
  }
  if (source === "docs/index.md") return firstPage(text);
  if (source === "docs/api.md") return `${text}\n${apiContents()}`;
  if (source.endsWith(".md")) return text;
  return `${UNSEARCHED}# ${source}\n\n\`\`\`\`${LANGUAGES[posix.extname(source)]}\n${text}\n\`\`\`\`\n`;
}

/** Where the repository shows a recording of the explorer, the site has the explorer itself. */
function firstPage(text) {
  const recording = /^!\[.*\]\(images\/explorer\.gif\)$/m;
  if (!recording.test(text)) throw new Error("docs/index.md must show images/explorer.gif, on a line of its own.");
  return `---\naside: false\npageClass: first-page\n---\n\n${text.replace(recording, "<LiveExplorer />")}`;
}

function apiContents() {
  const items = Object.entries(API_TITLES).map(([folder, title]) => `- [${title}](/api/${folder}.md)\n`);
  return `## Every function and type\n\n${items.join("")}`;
}
