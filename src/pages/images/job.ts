export const IMAGE_FORMATS = ["png", "svg", "pdf"] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

/** What the drawing process is asked for. */
export interface Job {
  readonly figureJson: string;
  readonly hasMaths: boolean;
  readonly format: ImageFormat;
  readonly width: number;
  readonly height: number;
  readonly scale: number;
}

export type DrawingOutcome = { readonly image: Uint8Array } | { readonly error: string };
