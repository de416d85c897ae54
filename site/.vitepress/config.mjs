import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { slug } from "github-slugger";
import { defineConfig } from "vitepress";
import { API_TITLES, BASE, GROUPS, NOTEBOOKS, OUT, STAGE } from "../contents.mjs";

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M1 10h14l-3 4H4zM7 2l5 7H7z" fill="#0072b2"/></svg>`;

/** An entry of the sidebar, named by the page's heading. A page that does not exist has none. */
function entryOf(page) {
  const path = join(STAGE, `${page}.md`);
  if (!existsSync(path)) return [];
  return { text: /^# (.+)/m.exec(readFileSync(path, "utf8"))[1].replaceAll("`", ""), link: `/${page}` };
}

const subgroups = {
  Learn: {
    text: "The notebooks",
    items: NOTEBOOKS.flatMap((name) => entryOf(`notebooks/${name.replace(".ipynb", "")}`)),
  },
  Reference: {
    text: "API reference",
    items: Object.entries(API_TITLES).map(([folder, text]) => ({ text, link: `/api/${folder}` })),
  },
};
const sidebar = Object.entries(GROUPS).map(([text, pages]) => ({
  text,
  items: [...pages.flatMap(entryOf), ...(subgroups[text] ? [{ ...subgroups[text], collapsed: true }] : [])],
}));

/** Reads the pages as GitHub does. */
function likeGitHub(md) {
  const { fence, code_inline } = md.renderer.rules;
  md.renderer.rules.fence = (tokens, index, ...rest) =>
    (tokens[index].info === "math" ? md.renderer.rules.math_block : fence)(tokens, index, ...rest);
  // Vue would run what stands between double braces.
  md.renderer.rules.code_inline = (...args) => code_inline(...args).replace("<code", "<code v-pre");
}

export default defineConfig({
  title: "Sealane",
  description: "Energy-efficient scheduling of shore-to-ship and ship-to-ship radio, in TypeScript notebooks",
  lang: "en-GB",
  base: BASE,
  srcDir: STAGE,
  outDir: OUT,
  cacheDir: join(STAGE, "..", "vite"),
  head: [["link", { rel: "icon", href: `data:image/svg+xml,${encodeURIComponent(ICON)}` }]],
  ignoreDeadLinks: true, // links.mjs checks them, and their anchors too.
  markdown: {
    math: true,
    attrs: { disable: true },
    anchor: { slugify: (heading) => slug(heading) },
    config: likeGitHub,
  },
  vite: { build: { reportCompressedSize: false, chunkSizeWarningLimit: 2000 } },
  themeConfig: {
    sidebar,
    nav: sidebar.map(({ text, items: [first] }) => ({ text, link: first.link })),
    outline: [2, 3],
    search: { provider: "local", options: { detailedView: true } },
  },
});
