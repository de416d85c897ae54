import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { installedVersion } from "../../files/modules/imports";

export function hashOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** The same for equal values, whatever the order of their keys. */
export function hashOfValue(value: unknown): string {
  return hashOf(JSON.stringify(value, (_, item: unknown) => canonical(item)));
}

function canonical(item: unknown): unknown {
  if (typeof item !== "object" || item === null || Array.isArray(item)) return item;
  return Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export interface CodeVersion {
  readonly sealane: string;
  /** Covers the built code that computes runs, and the versions of the packages. */
  readonly sha256: string;
  readonly packages: Readonly<Record<string, string>>;
}

const DIST = join(__dirname, "..", "..");

/** Code that only draws or presents results. Editing it keeps the stored runs. All other code counts. */
const PRESENTATION = /^(browser|cli|explorer|notebook|pages|plots|experiments\/(figures|output|sharing))\//;

/** A version number alone would let a researcher who edits a scheduler reuse the runs of the old one. */
export function codeVersion(): CodeVersion {
  const { version, dependencies } = JSON.parse(readFileSync(join(DIST, "..", "package.json"), "utf8"));
  const packages = Object.fromEntries(
    Object.keys(dependencies).map((name) => [name, installedVersion(name, __filename) ?? "missing"]),
  );
  const files = readdirSync(DIST, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll(sep, "/"))
    .filter((name) => /\.([cm]?js|json|wasm)$/.test(name) && !PRESENTATION.test(name))
    .map((name) => [name, hashOf(readFileSync(join(DIST, name)))]);
  return { sealane: version, sha256: hashOfValue({ version, packages, files: Object.fromEntries(files) }), packages };
}
