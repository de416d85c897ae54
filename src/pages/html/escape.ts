const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** Makes any text safe between tags and inside a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** The reverse of `escapeHtml`. */
export function unescapeHtml(html: string): string {
  return html.replace(/&#?\w+;/g, (entity) => Object.keys(ENTITIES).find((key) => ENTITIES[key] === entity) ?? entity);
}

/** The classes of an element that holds users' text. Without them, a notebook viewer would typeset a ship named `$x^2$`. */
export const NO_MATHS = "mathjax_ignore tex2jax_ignore";
