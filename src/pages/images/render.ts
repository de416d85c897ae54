import { extname } from "node:path";
import { writeFileAtomic } from "../../files/atomic";
import { startChecksum } from "../../files/checksum";
import { InputError } from "../../model/errors";
import { type Note, noteLine } from "../../model/notes";
import { type Figure, hasMaths, isFigure } from "../../plots/figure";
import { faultNotes, type LabelFaults } from "../../plots/fit/faults";
import { PX_PER_INCH } from "../../plots/sweep/medium";
import { DEFAULT_HEIGHT_PX } from "../../plots/theme";
import { drawInBrowser } from "./drawer";
import { findBrowser } from "./find-browser";
import { IMAGE_FORMATS, type ImageFormat } from "./job";

/** The size of a saved image, and where its warning goes. */
export interface ImageOptions {
  /** The width in CSS pixels, 96 to the inch, so that 336 is a column of 3.5 in. Default: the figure's own, or 800. */
  readonly width?: number;
  /** The height in CSS pixels. Default: the height that the plot and its text need at that width. */
  readonly height?: number;
  /** PNG only: image pixels to each CSS pixel. The file states 96 times this as its dpi. Default 2. */
  readonly scale?: number;
  /** Takes the warning `unreadable-labels`, if a label is lost, cut or overlapping. Default: it is printed. */
  readonly onWarning?: (warning: Note) => void;
}

const DEFAULT_WIDTH_PX = 800;
/** A browser's canvas comes back blank past about this size. */
const LARGEST_SIDE_PX = 16_000;
/** The length of a PNG's signature and header chunk. */
const PNG_HEADER_BYTES = 33;
const METRES_PER_INCH = 0.0254;

/** Lays a figure out once, and gives its bytes in each format and the labels that cannot be read. It needs a browser. */
export async function renderImages(
  figure: Figure,
  formats: readonly ImageFormat[],
  options: ImageOptions = {},
): Promise<{ images: Buffer[]; faults: LabelFaults }> {
  if (!isFigure(figure)) throw new InputError("it must have data and layout, as what plots.* return do", "figure");
  const {
    width = figure.layout.width ?? DEFAULT_WIDTH_PX,
    height = figure.layout.height ?? DEFAULT_HEIGHT_PX,
    scale = 1,
  } = options;
  for (const [name, side] of Object.entries({ width, height })) {
    if (side >= 10 && side * scale >= 1 && side * scale <= LARGEST_SIDE_PX) continue;
    throw new InputError(`must be from 10 to ${LARGEST_SIDE_PX} pixels, but is ${side} at scale ${scale}`, name);
  }
  const browserPath = findBrowser();
  if (!browserPath) throw new InputError(missingBrowser());
  const figureJson = JSON.stringify({ data: figure.data, layout: figure.layout }, typedArraysAsLists);
  const size = { widthPx: width, heightPx: height, isHeightFixed: options.height !== undefined };
  const job = { figureJson, hasMaths: hasMaths(figure), formats, size, scale };
  const { images, faults } = await drawInBrowser(browserPath, job);
  const fileOf = (image: Uint8Array, k: number): Buffer =>
    formats[k] === "png" ? withResolution(Buffer.from(image), scale * PX_PER_INCH) : Buffer.from(image);
  return { images: images.map(fileOf), faults };
}

/** The bytes of a figure as one image, by default a PNG at scale 1. */
export async function renderFigure(
  figure: Figure,
  { format = "png", ...options }: ImageOptions & { readonly format?: ImageFormat } = {},
): Promise<Buffer> {
  return (await renderImages(figure, [format], options)).images[0];
}

/**
 * Writes a figure as an image that is laid out for its size. It warns of any label that is lost, cut or overlapping. It
 * needs an installed Chromium, Chrome or Edge.
 *
 * @param figure - What a function of `plots` returns, or any Plotly figure.
 * @param path - Its ending chooses PNG, SVG or PDF. A file of that name is replaced.
 * @param options - The size. By default it is 800 pixels wide, and a PNG has a scale of 2.
 * @returns A promise that resolves once the file is written.
 * @example
 * ```ts
 * const result = await solve(await loadProblem("data/strait.yaml"));
 * await saveFigure(plots.linkTimeline(result, { title: "" }), "out/timeline.pdf", { width: 336 });
 * ```
 */
export async function saveFigure(figure: Figure, path: string, options: ImageOptions = {}): Promise<void> {
  const format = IMAGE_FORMATS.find((name) => extname(path).toLowerCase() === `.${name}`);
  if (!format) throw new InputError("the name must end in .png, .svg or .pdf", path);
  const { images, faults } = await renderImages(figure, [format], { scale: 2, ...options });
  await writeFileAtomic(path, images[0]);
  const { onWarning = (warning) => console.warn(noteLine(warning)) } = options;
  for (const warning of faultNotes(faults, path)) onWarning(warning);
}

/** Without its dpi, LaTeX and word processors would show a PNG at several times the size that it was laid out for. */
function withResolution(png: Buffer, dotsPerInch: number): Buffer {
  // A pHYs chunk: its length, its type, the pixels to a metre across and down, the unit, and a checksum.
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write("pHYs", 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(dotsPerInch / METRES_PER_INCH), at);
  chunk[16] = 1;
  const checksum = startChecksum();
  checksum.add(chunk.subarray(4, 17));
  chunk.writeUInt32BE(checksum.finish(), 17);
  return Buffer.concat([png.subarray(0, PNG_HEADER_BYTES), chunk, png.subarray(PNG_HEADER_BYTES)]);
}

function typedArraysAsLists(_key: string, value: unknown): unknown {
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

function missingBrowser(): string {
  const chosen = process.env.SEALANE_BROWSER;
  return chosen
    ? `Images need a browser, but SEALANE_BROWSER is "${chosen}", which is not a program.`
    : "Images need Chromium, Chrome or Edge, and none was found. Install one, or set SEALANE_BROWSER to its path.";
}
