import type { LabelFaults } from "../../plots/fit/faults";
import type { ImageSize } from "../../plots/fit/fit";

export const IMAGE_FORMATS = ["png", "svg", "pdf"] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

/** The bundle of `browser/image-page.ts`, in dist/browser. */
export const IMAGE_SCRIPT_FILE = "image-page.js";

/** What the drawing process is asked for. */
export interface Job {
  readonly figureJson: string;
  readonly hasMaths: boolean;
  readonly formats: readonly ImageFormat[];
  readonly size: ImageSize;
  readonly scale: number;
}

/** What the page gives the drawing process. */
export interface PageDrawing {
  readonly svg: string;
  readonly pngBase64?: string;
  readonly heightPx: number;
  readonly faults: LabelFaults;
}

export interface Drawing {
  /** One for each of the job's formats, in order. */
  readonly images: readonly Uint8Array[];
  readonly faults: LabelFaults;
}

export type DrawingOutcome = Drawing | { readonly error: string };
