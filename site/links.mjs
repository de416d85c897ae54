// Checks the built site, as a browser would meet it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const ORIGIN = "http://site.invalid";

/** A line for each link to a missing page, file or anchor, and for each thing that a page would load from elsewhere. */
export function brokenLinks(folder, base = "/") {
  const files = readdirSync(folder, { recursive: true }).map((name) => name.replaceAll("\\", "/"));
  const pages = new Map(
    files.filter((name) => name.endsWith(".html")).map((name) => [name, markupOf(join(folder, name))]),
  );
  const faultOf = (page, tag, target) => {
    const url = new URL(target.replaceAll("&amp;", "&"), `${ORIGIN}${base}${page}`);
    if (url.origin !== ORIGIN) return tag !== "a" && url.protocol !== "data:" && "is loaded from another site";
    const name = decodeURI(url.pathname).replace(/\/$/, "/index.html").slice(base.length);
    if (!url.pathname.startsWith(base) || !files.includes(name)) return "leads to no file";
    const anchor = decodeURIComponent(url.hash.slice(1));
    return anchor && pages.has(name) && !pages.get(name).includes(` id="${anchor}"`) && "leads to no heading";
  };
  const faults = [...pages].flatMap(([page, markup]) =>
    [...markup.matchAll(/<(\w+)\b[^<>]*? (?:href|src)="([^"]*)"/g)].flatMap(([, tag, target]) => {
      const fault = faultOf(page, tag, target);
      return fault ? `${page}: ${target} ${fault}` : [];
    }),
  );
  return [...new Set(faults)];
}

/** Without the text of scripts, which may hold anything. */
function markupOf(path) {
  return readFileSync(path, "utf8").replace(/(<script\b[^>]*>)[^]*?<\/script>/g, "$1");
}
