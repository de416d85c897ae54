import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { compare } from "../../dist/analysis/compare.js";
import { latexTable } from "../../dist/experiments/output/latex.js";
import { buildProblem } from "../../dist/scenario/build-problem.js";
import { solve } from "../../dist/schedulers/solve.js";
import { SCENARIO } from "./support.mjs";

test("rows become a booktabs table, with numbers to the right and maths in the headings", () => {
  const rows = [
    { method: "a_1 & 50%", energyJ: 12345.678, gap: 0.00001234, none: undefined },
    { method: "[η]", energyJ: -0.5 },
  ];
  assert.equal(
    latexTable(rows, {
      caption: "Energy $E_j$ at $5 & more",
      label: "tab:e",
      labels: { energyJ: "$E$ (J)" },
      digits: 3,
    }),
    String.raw`% Needs \usepackage{booktabs}
\begin{table}
\centering
\caption{Energy $E_j$ at \$5 \& more}
\label{tab:e}
\begin{tabular}{lrr}
\toprule
method & $E$ (J) & gap \\
\midrule
a\_1 \& 50\% & 12346 & $1.23 \times 10^{-5}$ \\
{[}$\eta$] & $-0.500$ & -- \\
\bottomrule
\end{tabular}
\end{table}
`,
  );
  assert.throws(() => latexTable(rows, { columns: ["energy"] }), /no column "energy".*Did you mean "energyJ"/);
  assert.throws(() => latexTable({ rows }), /Expected a list of rows/);
});

test("the rows of compare make a table", async () => {
  const result = await solve(await buildProblem(SCENARIO), { method: "cellular" });
  const table = latexTable(compare([result]), { columns: ["method", "energyJ"] });
  assert.ok(table.includes(`cellular & ${Math.round(result.energyJ)} \\\\`), table);
});

test("a command that is not maths stays text, also inside a formula's text", () => {
  const heading = (label) => latexTable([{ a: 1 }], { labels: { a: label } }).split("\n")[3];
  for (const tex of ["\\text{\\input{x}}", "\\label{\\input{x}}", "\\text{\\begin{filecontents}}"])
    assert.match(heading(`$${tex}$`), /^\\\$\\textbackslash/);
  const formula = String.raw`$\left(\frac{E_\text{tx}}{\eta}\right)\,\%\ \begin{matrix}a\\b\end{matrix}$`;
  assert.equal(heading(formula), `${formula} \\\\`);
});

test("no text of a user's becomes a command, a comment or another cell", () => {
  const piece = fc.constantFrom(..."\\{}$&%#_^~[*\n a", "\\input{x}", "$\\input{x}$", "$\\def\\a{}$", "^^5c", "\\\\");
  const text = fc.array(piece, { minLength: 1 }).map((pieces) => pieces.join(""));
  const property = fc.property(text, (given) => {
    const lines = latexTable([{ [given]: given }], { caption: given }).split("\n");
    assert.equal(lines.length, 13);
    assert.doesNotMatch(lines[3], /\\(input|def)/);
    for (const line of [lines[6], lines[8]]) {
      const rest = line.replace(/ \\\\$/, "").replace(/\\text\w+\{\}|\\[{}$&%#_]|\{[[*]\}/g, "");
      assert.match(rest, /^[\w ]*$/);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});
