// Typesets the formulas of a page as SVG, so that the page needs no script and no font for them.
import { readFileSync } from "node:fs";
import { createContext, runInContext } from "node:vm";
import { escapeHtml, unescapeHtml } from "./escape";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- MathJax's components come without types
type Untyped = any;

/** What LaTeX knows with amsmath and amssymb. */
const LATEX_PACKAGES = ["base", "ams", "boldsymbol"];
/** None of these makes a link to elsewhere, or loads more code. An unknown command is shown in red. */
const PAGE_PACKAGES = [
  ...LATEX_PACKAGES,
  "newcommand",
  "configmacros",
  "noundefined",
  "mathtools",
  "color",
  "enclose",
  "cancel",
];
const COMPONENTS = [
  ...["core", "adaptors/liteDOM", "input/tex-base", "output/svg", "output/svg/fonts/tex"],
  ...PAGE_PACKAGES.filter((name) => name !== "base").map((name) => `input/tex/extensions/${name}`),
];
/** The last could give a symbol any link or style. */
const PAGE_MACROS = { bm: ["\\boldsymbol{#1}", 1], mmlToken: "" };
const METRICS = { emPx: 16, exPx: 8, widthPx: 900 };

const MARKED = /<span class="maths (inline|display)">([^<]*)<\/span>/g;

/** Stands for a formula until `withTypesetMaths` has the whole page. */
export function formulaHtml(tex: string, isDisplay: boolean): string {
  return `<span class="maths ${isDisplay ? "display" : "inline"}">${escapeHtml(tex)}</span>`;
}

/** The formulas are read together, so a macro holds from where it is defined, and `\eqref` finds a label anywhere. */
export function withTypesetMaths(html: string): string {
  const marked = [...html.matchAll(MARKED)];
  if (marked.length === 0) return html;
  const document = documentOf({ packages: PAGE_PACKAGES, macros: PAGE_MACROS, tags: "ams" });
  const items = marked.map(([, mode, escaped]) => {
    const isDisplay = mode === "display";
    const tex = unescapeHtml(escaped);
    return new document.options.MathItem(isDisplay ? numbered(tex) : tex, document.inputJax[0], isDisplay);
  });
  for (const item of items) document.math.push(item);
  document.compile();
  let next = 0;
  return html.replace(MARKED, (_, mode: string, escaped: string) => {
    const item = items[next++];
    item.setMetrics(METRICS.emPx, METRICS.exPx, METRICS.widthPx, Infinity, 1);
    item.start.node = document.adaptor.body(document.document);
    item.typeset(document);
    const svg = document.adaptor.innerHTML(item.typesetRoot);
    return `<span class="maths ${mode}" role="math" aria-label="${escaped}">${svg}</span>`;
  });
}

/** Whether this is a formula made of commands that LaTeX has for maths, and of no others. */
export function isLatexFormula(tex: string): boolean {
  let errorId: string | undefined;
  const formatError = (jax: Untyped, error: { id: string }): unknown => {
    errorId = error.id;
    return jax.formatError(error);
  };
  const document = documentOf({ packages: LATEX_PACKAGES, formatError });
  const errorIn = (source: string): string | undefined => {
    errorId = undefined;
    document.convert(source, { display: false, end: mathJax().core.MathItem.STATE.COMPILED });
    return errorId;
  };
  // MathJax does not look inside arguments such as that of \text, but LaTeX does. So each command is also tried alone.
  const commands = tex.match(/\\begin\s*\{[^}]*\}|\\[a-z]+|\\[^]/gi) ?? [];
  const isUnknown = (command: string): boolean => /UndefinedControlSequence|UnknownEnv/.test(errorIn(command) ?? "");
  return errorIn(tex) === undefined && !commands.some(isUnknown);
}

/** `$$…$$` has no number in LaTeX, but one with a label is meant to be referred to. */
function numbered(tex: string): string {
  const needsNumber =
    /\\label\b/.test(tex) && !/\\tag\b|\\begin\{(equation|align|alignat|gather|multline|eqnarray)\}/.test(tex);
  return needsNumber ? `\\begin{equation}${tex}\\end{equation}` : tex;
}

function documentOf(texOptions: object): Untyped {
  const { mathjax, input, output } = mathJax();
  // Plain objects must come from MathJax's own context, or it takes them for values of another kind.
  const own = (options: object): object => Object.assign(runInContext("({})", context!), options);
  const InputJax = new input.tex_ts.TeX(own(texOptions));
  const OutputJax = new output.svg_ts.SVG(own({ font: new output.svg.fonts.tex_ts.TeXFont(), fontCache: "local" }));
  return mathjax.mathjax.document("", own({ InputJax, OutputJax }));
}

let context: Untyped;

/** MathJax's modules. Its own loader for Node is asynchronous and sets globals, so they get a context of their own. */
function mathJax(): Untyped {
  if (context) return context.MathJax._;
  context = createContext({ MathJax: { _: {}, config: {} } });
  for (const name of COMPONENTS) runInContext(readFileSync(require.resolve(`mathjax/es5/${name}.js`), "utf8"), context);
  const { handlers, adaptors } = context.MathJax._;
  handlers.html_ts.RegisterHTMLHandler(adaptors.liteAdaptor.liteAdaptor());
  return context.MathJax._;
}
