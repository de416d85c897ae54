import { readFileSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import type { MimeBundle } from "../cell";
import { textOf } from "../ipynb";

/** Gives a picture as a `data:` address, or undefined if it is not at hand. Nothing is downloaded. */
export type ImageFinder = (address: string) => string | undefined;

const IMAGE_TYPES: Record<string, string> = {
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
};

/** Finds a cell's attachments, and picture files by their path from the notebook's folder. */
export function imageFinder(dir: string, attachments: Record<string, MimeBundle> = {}): ImageFinder {
  return (address) => {
    if (address.startsWith("data:image/")) return address;
    try {
      const name = decodeURIComponent(address);
      if (name.startsWith("attachment:")) return imageIn(attachments[name.slice("attachment:".length)] ?? {});
      const type = IMAGE_TYPES[extname(name).toLowerCase()];
      const path = join(dir, name);
      return type && statSync(path).isFile() ? `data:${type};base64,${readFileSync(path, "base64")}` : undefined;
    } catch {
      return undefined;
    }
  };
}

/** SVG too is shown as a picture, in which a browser runs no script. */
export function imageIn(bundle: MimeBundle): string | undefined {
  const type = Object.values(IMAGE_TYPES).find((candidate) => candidate in bundle);
  if (type === undefined) return undefined;
  const text = textOf(bundle[type]);
  // Outputs hold SVG as text. All else is base64, which may be broken into lines.
  const bytes = Buffer.from(text, text.includes("<svg") ? "utf8" : "base64");
  return `data:${type};base64,${bytes.toString("base64")}`;
}
