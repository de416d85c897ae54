/**
 * Makes a user's text safe wherever Plotly draws text. Plotly reads `<b>` as a tag, `%{x}` as a template and
 * `$x$` as TeX, and decodes entities only after all three.
 */
export function plotText(text: string): string {
  return String(text).replace(/[&<>$]|%(?=\{)/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** What a reader sees of text in Plotly's markup. */
export function plainText(markup: string): string {
  return String(markup)
    .replaceAll("<br>", " ")
    .replace(/<[^>]*>/g, "")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
}

export const LONGEST_NAME = 30;

/** Cuts a long name in the middle, where names in a fleet differ least, so that it leaves room for the plot. */
export function shortText(text: string, longest: number = LONGEST_NAME): string {
  const characters = [...text];
  if (characters.length <= longest) return plotText(text);
  const tail = Math.floor((longest - 1) / 3);
  return plotText([...characters.slice(0, longest - 1 - tail), "…", ...characters.slice(-tail)].join(""));
}

/** Escapes text and breaks it into lines, which Plotly does not do by itself. */
export function wrappedText(text: string, columns: number): string {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    if (lines.length > 0 && lines[lines.length - 1].length + word.length < columns)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines.map(plotText).join("<br>");
}

/** As in Pandoc, maths hugs its dollar signs and no digit follows, so that "$5 to $10" stays a price. */
export const MATHS = /(?<!\\)\$(?!\s)([^$]*[^$\s\\])\$(?!\d)/;

/**
 * A title, axis label or legend entry that an author wrote. It is plain text, but `$\eta_{j,t}$` is maths and `\$` a
 * dollar sign. Names that come from data go through `plotText`, and are never typeset.
 */
export function labelText(label: string): string {
  const parts = String(label).split(MATHS);
  if (parts.length === 1) return plotText(parts[0].replaceAll("\\$", "$"));
  // Plotly typesets a whole label or none of it, so the words become part of the formula.
  const formula = parts.map((part, k) =>
    k % 2 === 1 ? `{${part.replaceAll("<", "\\lt ").replaceAll(">", "\\gt ")}}` : wordsInTex(part),
  );
  return `$${formula.join("")}$`;
}

/** Whether Plotly would typeset this text, which `labelText` made. */
export function isMaths(text: string): boolean {
  return /\$[^$]*\$/.test(text);
}

function wordsInTex(words: string): string {
  const pieces = words.replaceAll("\\$", "$").split(/([$<>&{}\\])/);
  return pieces
    .map((piece, k) => (k % 2 === 1 ? `\\unicode{${piece.charCodeAt(0)}}` : piece && `\\text{${piece}}`))
    .join("");
}
