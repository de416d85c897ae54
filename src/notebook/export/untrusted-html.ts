import { filterXSS, getDefaultWhiteList, safeAttrValue } from "xss";
import { escapeHtml } from "../../pages/html/escape";
import { markdownParser } from "../../pages/html/markdown";
import type { ImageFinder } from "./images";

const MEDIA = ["audio", "video"];
const ALLOWED = Object.fromEntries(
  Object.entries(getDefaultWhiteList())
    .filter(([tag]) => !MEDIA.includes(tag))
    .map(([tag, attributes = []]) => [tag, [...attributes, "style", "id", ...(tag === "a" ? ["name"] : [])]]),
);

/** Keeps a notebook's formatting, and drops its scripts. Unknown tags, and pictures not at hand, stay as text. */
export function filterHtml(html: string, findImage: ImageFinder): string {
  return filterXSS(html, {
    whiteList: ALLOWED,
    stripIgnoreTagBody: ["script", "style"],
    onTag(tag, source) {
      const address = /\ssrc\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/i.exec(source)?.slice(1).join("");
      return tag === "img" && !findImage(address ?? "") ? escapeHtml(source) : undefined;
    },
    safeAttrValue: (tag, name, value, cssFilter) =>
      name === "src" ? escapeHtml(findImage(value) ?? "") : safeAttrValue(tag, name, value, cssFilter),
  }).replaceAll("[removed]", "");
}

/** A Markdown cell, in which Jupyter allows HTML. */
export function proseHtml(markdown: string, findImage: ImageFinder): string {
  const parser = markdownParser({ html: true });
  const { rules } = parser.renderer;
  rules.html_block = rules.html_inline = (tokens, at) => filterHtml(tokens[at].content, findImage);
  rules.image = (tokens, at) => {
    const [address, alt] = [tokens[at].attrGet("src") ?? "", escapeHtml(tokens[at].content)];
    const image = findImage(address);
    return image
      ? `<img src="${escapeHtml(image)}" alt="${alt}">`
      : `<a href="${escapeHtml(address)}">${alt || "picture"}</a>`;
  };
  return parser.render(markdown);
}
