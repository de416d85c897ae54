import { readFileSync } from "node:fs";
import { type Figure, hasMaths } from "../../plots/figure";
import { MATHJAX_CONFIG, MATHJAX_SCRIPT, PLOTLY_CONFIG } from "../browser/settings";

export const PAGE_STYLE = `
body { margin: 0; color: #1b1f24; background: #fff; font: 16px/1.55 system-ui, sans-serif; }
main { max-width: 60rem; margin: 0 auto; padding: 1.5rem 1.25rem 4rem; }
h1, h2, h3 { line-height: 1.25; margin: 1.6em 0 0.5em; }
h2 { border-bottom: 1px solid #d8dee4; padding-bottom: 0.25em; }
a { color: #0072b2; }
p, li, h1 { overflow-wrap: break-word; }
img { max-width: 100%; }
figure { margin: 1rem 0; break-inside: avoid; }
figcaption { color: #57606a; font-size: 0.9em; }
summary { cursor: pointer; color: #57606a; }
details { margin: 0.75rem 0; }
blockquote { margin-left: 0; padding-left: 1rem; border-left: 3px solid #d8dee4; color: #57606a; }
.scroll, .maths.display, pre { overflow: auto hidden; }
.maths.display { display: block; margin: 1em 0; padding: 2px 0; text-align: center; }
.maths svg { overflow: visible; }
.maths a { fill: #0072b2; stroke: #0072b2; }
.maths [data-mml-node="merror"] > g { fill: #b00020; stroke: #b00020; }
.maths [data-mml-node="merror"] > rect { fill: #fff0ee; stroke: none; }
.maths [data-line], .maths [data-frame] { stroke-width: 70px; fill: none; }
table { border-collapse: collapse; margin: 0.75rem 0; font-size: 0.875em; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25em 0.75em; border-bottom: 1px solid #d8dee4; text-align: left; vertical-align: top; }
thead th { border-bottom: 2px solid #8c959f; }
code, pre { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: 0.875em; }
pre code { font-size: 1em; }
pre { padding: 0.6rem 0.8rem; line-height: 1.4; }
pre:has(code) { background: #f6f8fa; border-radius: 4px; }
pre.error { background: #fff0ee; }
.hljs-keyword, .hljs-literal { color: #a0356f; }
.hljs-string, .hljs-regexp { color: #00684a; }
.hljs-number, .hljs-title { color: #005a8f; }
.hljs-comment { color: #6a737d; }
`;

export { PLOTLY_CONFIG };

/** A figure inside a closed <details> has no width yet, so it is resized on opening. */
const DRAW_FIGURES = `
Promise.resolve(window.MathJax?.startup?.promise).then(() => {
  for (const source of document.querySelectorAll("script.figure")) {
    const config = ${JSON.stringify(PLOTLY_CONFIG)};
    Plotly.newPlot(source.previousElementSibling, { ...JSON.parse(source.textContent), config });
  }
});
document.addEventListener("toggle", () => dispatchEvent(new Event("resize")), true);
`;

/** The scripts that draw a page's figures. MathJax is 2 MB, so it comes only where a label needs it. */
export function figureScripts(figures: readonly Figure[]): string[] {
  if (figures.length === 0) return [];
  const maths = figures.some(hasMaths) ? mathJaxScripts() : [];
  return [inlineScript("plotly.js-dist"), ...maths, DRAW_FIGURES];
}

export function mathJaxScripts(): string[] {
  return [`window.MathJax = ${JSON.stringify(MATHJAX_CONFIG)};`, inlineScript(MATHJAX_SCRIPT)];
}

function inlineScript(module: string): string {
  // An HTML parser changes line ends before the script's hash is checked, and gives these two tags a meaning.
  return readFileSync(require.resolve(module), "utf8")
    .replace(/\r\n?/g, "\n")
    .replace(/<(\/script|!--)/gi, "\\x3C$1");
}
