// An executed notebook as a page: its text, its code, and the outputs that are stored in it.
import { stripVTControlCharacters } from "node:util";

/** `savePng(number, bytes)` stores a figure, and returns its address. */
export function notebookAsMarkdown({ cells }, source, savePng) {
  let figures = 0;
  const outputOf = ({ data = {}, text, traceback }) => {
    if (data["image/png"]) {
      const caption = joined(data["text/plain"]).replace(/[[\]\n]/g, " ");
      return `![${caption}](${savePng(++figures, Buffer.from(joined(data["image/png"]), "base64"))})`;
    }
    if (data["text/markdown"]) return joined(data["text/markdown"]);
    if (data["text/html"]) return outputBlock(joined(data["text/html"]));
    const plain = stripVTControlCharacters(traceback?.join("\n") ?? joined(text ?? data["text/plain"]));
    return outputBlock(`<pre>${plain.trimEnd().replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre>`);
  };
  const parts = cells.flatMap((cell) =>
    cell.cell_type === "code"
      ? [`\`\`\`\`ts\n${joined(cell.source)}\n\`\`\`\``, ...cell.outputs.map(outputOf)]
      : joined(cell.source),
  );
  const footer = `This page shows the notebook \`${source}\` with its stored outputs. To run and change it, [open it in JupyterLab](../docs/notebooks.md).`;
  return `${[...parts, "---", footer].join("\n\n")}\n`;
}

function joined(lines = "") {
  return [lines].flat().join("");
}

/** On one line, since a blank line would end the HTML. `v-pre` keeps Vue from reading braces as code. */
function outputBlock(html) {
  return `<div class="cell-output" v-pre>${html.replace(/>\n+</g, "><").replaceAll("\n", "&#10;")}</div>`;
}
