import { createHash } from "node:crypto";
import { figureScripts, PAGE_STYLE } from "./assets";
import { type Block, blocksHtml, figuresIn } from "./blocks";
import { escapeHtml } from "./escape";
import { withTypesetMaths } from "./maths";

/** Our own code, never a user's. */
export interface PageScripts {
  /** Run at the end of the page. */
  readonly scripts?: readonly string[];
  /** Run inside frames that the page makes, which inherit its security policy. They may start workers. */
  readonly framedScripts?: readonly string[];
}

/**
 * One self-contained HTML file that opens offline. The same blocks give the same bytes.
 * `title` names the browser's tab: add a level 1 heading to show it on the page.
 */
export function htmlPage(title: string, blocks: readonly Block[], extras: PageScripts = {}): string {
  const body = withTypesetMaths(blocksHtml(blocks));
  const scripts = [...figureScripts(figuresIn(blocks)), ...(extras.scripts ?? [])];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy(scripts, extras.framedScripts)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Sealane">
<title>${escapeHtml(title)}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<main>
${body}
</main>
${scripts.map((script) => `<script>${script}</script>`).join("\n")}
</body>
</html>
`;
}

/** The browser runs our own scripts and no other, and fetches nothing. Plotly's WebGL traces need eval. */
function securityPolicy(scripts: readonly string[], framedScripts: readonly string[] = []): string {
  const hashes = [...scripts, ...framedScripts].map(
    (script) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`,
  );
  return [
    "default-src 'none'",
    `script-src ${hashes.length > 0 ? `${hashes.join(" ")} 'unsafe-eval'` : "'none'"}`,
    ...(framedScripts.length > 0 ? ["worker-src blob:"] : []),
    "style-src 'unsafe-inline'",
    "img-src data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}
