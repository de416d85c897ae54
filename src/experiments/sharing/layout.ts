export const BUNDLE_FORMAT = "sealane-bundle/1";

/** What a bundle holds, and where `rerunBundle` adds its own results. */
export const LAYOUT = {
  index: "bundle.json",
  experiment: "experiment.yaml",
  inputs: "inputs",
  results: "results",
  rerun: "rerun",
} as const;

/** The zip that we write has 32-bit sizes and offsets. */
export const BUNDLE_LIMITS = { bytes: 4e9, files: 10_000 };

/** bundle.json */
export interface BundleIndex {
  readonly format: string;
  /** Of every other file, by its name in the zip. */
  readonly sha256: Readonly<Record<string, string>>;
}
