import { InputError } from "../../model/errors";
import { isLatexFormula } from "../../pages/html/maths";
import { columnsOf, formatValue, type Rows } from "../../pages/html/table";
import { MATHS } from "../../plots/text";
import { didYouMean } from "../../text/suggest";

/** The columns, headings and caption of `latexTable`. */
export interface LatexOptions {
  /** The columns to show, in order. Default: all that hold a value. */
  readonly columns?: readonly string[];
  /** Headings, by column. These and the caption may hold `$…$` maths. */
  readonly labels?: Readonly<Record<string, string>>;
  /** The caption. With this or `label`, the table floats. */
  readonly caption?: string;
  /** The name by which `\ref` finds the table. */
  readonly label?: string;
  /** Significant digits. Whole numbers keep all of theirs. Default 4. */
  readonly digits?: number;
}

/** A column whose heading and cells are LaTeX already. */
export interface LatexColumn {
  readonly heading: string;
  readonly cells: readonly string[];
  readonly isNumeric: boolean;
}

/** Commands that are common in labels, and that LaTeX alone lacks. */
const NEEDS_AMS =
  /\\(text|mathbb|mathfrak|boldsymbol|operatorname|[dt]frac|binom|[lr][vV]ert|[lg]eqslant|lesssim|gtrsim)\b/;

const SPELLINGS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': "\\texttt{\\char34}",
  // After a line's end, TeX would take these for that command's options.
  "[": "{[}",
  "*": "{*}",
  "−": "$-$",
  "≤": "$\\le$",
  "≥": "$\\ge$",
  "∞": "$\\infty$",
  "≈": "$\\approx$",
};

/** pdfLaTeX has no Greek in text, and the field's symbols are Greek. In Unicode's order, from α and from Α. */
const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi chi psi omega";
const GREEK_CAPITALS = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P S Sigma T Upsilon Phi X Psi Omega";

/**
 * Writes any rows as a LaTeX table for the booktabs package. Special characters in the cells are escaped.
 *
 * @param rows - Plain objects, such as those of `compare` or of an experiment.
 * @param options - By default it shows every column that holds a value, with 4 significant digits and no caption.
 * @returns The LaTeX source.
 * @example
 * ```ts
 * const rows = [{ method: "cellular", energyJ: 1250.4 }, { method: "joint", energyJ: 873.21 }];
 * console.log(latexTable(rows, { labels: { energyJ: "Energy $E$ (J)" }, caption: "Energy by method" }));
 * ```
 */
export function latexTable(rows: Rows, options: LatexOptions = {}): string {
  if (!Array.isArray(rows) || rows.length === 0) {
    throw new InputError("Expected a list of rows, such as result.rows or compare(results).", "latexTable");
  }
  const { labels = {}, caption, label, digits = 4 } = options;
  const all = columnsOf(rows);
  const columns = options.columns ?? all.filter((column) => rows.some((row) => (row[column] ?? "") !== ""));
  const unknown = [...columns, ...Object.keys(labels)].find((column) => !all.includes(column));
  if (unknown !== undefined)
    throw new InputError(`The rows have no column "${unknown}".${didYouMean(unknown, all)}`, "latexTable");
  if (!(Number.isInteger(digits) && digits >= 1 && digits <= 17))
    throw new InputError("must be a whole number from 1 to 17", "digits");
  if (label !== undefined && !/^[\w:.-]+$/.test(label))
    throw new InputError("may hold letters, digits and : . - _", "label");

  const written = columns.map((column) => ({
    heading: Object.hasOwn(labels, column) ? withMaths(labels[column]) : escaped(column),
    cells: rows.map((row) => cell(row[column], digits)),
    isNumeric: rows.every((row) => typeof (row[column] ?? 0) === "number"),
  }));
  return latexOfColumns(written, { caption, label });
}

/** A booktabs table. `footnote` is plain text, and stands under it. */
export function latexOfColumns(
  columns: readonly LatexColumn[],
  { caption, label, footnote }: Pick<LatexOptions, "caption" | "label"> & { readonly footnote?: string } = {},
): string {
  // booktabs would read a bracket that opens a row as an option of the rule above it.
  const line = (cells: readonly string[]): string => `${cells.join(" & ").replace(/^\(/, "{(}")} \\\\`;
  const note = footnote && `\\multicolumn{${columns.length}}{p{3in}}{\\footnotesize ${escaped(footnote)}}`;
  const tabular = [
    `\\begin{tabular}{${columns.map(({ isNumeric }) => (isNumeric ? "r" : "l")).join("")}}`,
    "\\toprule",
    line(columns.map(({ heading }) => heading)),
    "\\midrule",
    ...(columns[0]?.cells ?? []).map((_, row) => line(columns.map(({ cells }) => cells[row]))),
    "\\bottomrule",
    ...(note ? [line([note])] : []),
    "\\end{tabular}",
  ];
  const heading = [...(caption ? [`\\caption{${withMaths(caption)}}`] : []), ...(label ? [`\\label{${label}}`] : [])];
  const lines =
    heading.length > 0 ? ["\\begin{table}", "\\centering", ...heading, ...tabular, "\\end{table}"] : tabular;
  const packages = lines.some((text) => NEEDS_AMS.test(text)) ? "booktabs,amsmath,amssymb" : "booktabs";
  return [`% Needs \\usepackage{${packages}}`, ...lines, ""].join("\n");
}

function cell(value: unknown, digits: number): string {
  if (value === undefined || value === null || Number.isNaN(value)) return "--";
  if (typeof value !== "number") {
    return escaped(formatValue(value));
  }
  const size = Math.abs(value);
  if (size === Infinity) return value < 0 ? "$-\\infty$" : "$\\infty$";
  if (size >= 1e10 || (size > 0 && size < 1e-4)) {
    const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
    return `$${mantissa} \\times 10^{${Number(exponent)}}$`;
  }
  const rounded = value.toPrecision(digits);
  const text = Number.isInteger(value) || rounded.includes("e") ? String(Math.round(value)) : rounded;
  return value < 0 ? `$${text}$` : text;
}

function escaped(text: string): string {
  return text
    .normalize()
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/[\\~^<>|"[*−≤≥∞≈&%$#_{}Α-Ωα-ω]|-(?=-)/g, (character) => {
      if (character === "-") return "-{}";
      const code = character.charCodeAt(0);
      const name = GREEK.split(" ")[code - 0x3b1] ?? GREEK_CAPITALS.split(" ")[code - 0x391];
      return SPELLINGS[character] ?? (name === undefined ? `\\${character}` : name.length > 1 ? `$\\${name}$` : name);
    });
}

/** An author's text, in which `$…$` is maths. */
export function withMaths(text: string): string {
  return text
    .split(MATHS)
    .map((part, k) =>
      k % 2 === 0 ? escaped(part.replaceAll("\\$", "$")) : isFormula(part) ? `$${part}$` : escaped(`$${part}$`),
    )
    .join("");
}

/** TeX can read and write files, so only what MathJax knows as maths is passed on, and no definition or comment. */
function isFormula(tex: string): boolean {
  const hasCommentOrCode = /(?<!\\)(\\\\)*%|\^\^/.test(tex);
  return !hasCommentOrCode && isLatexFormula(tex);
}
