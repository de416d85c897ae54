import { UNCHANGED } from "../explorer/data";
import { SHRINK_ADVICE } from "../explorer/limits";
import { type ExploreOptions, type ExploreSource, prepareExplorer } from "../explorer/prepare";
import { Problems } from "../explorer/problems";
import { InputError } from "../model/errors";
import type { Problem } from "../model/problem";
import { map } from "../plots/map/map";
import { linkTimeline } from "../plots/timeline";
import { solve } from "../schedulers/solve";
import { prefixed } from "../text/wording";
import { figureBundle } from "./bundles";
import { currentCell, type MimeBundle } from "./cell";
import { EXPLORER_MIME } from "./explore-view";

/** With its picture, an explorer then leaves a notebook under 1 MB. */
const MOST_STORED_BYTES = 750_000;
const PICTURE_TIME_LIMIT_SECONDS = 2;

/**
 * Shows the explorer below a notebook's cell: a map and controls, solved again in the browser after each change.
 * Outside a notebook it throws, so use `saveExplorer` there.
 *
 * @param source - The path of any input, a scenario, or a problem.
 * @param options - The heading, notes and controls, and the options of `loadProblem`. By default it offers every
 *   control that applies.
 * @returns A promise that resolves once the explorer is shown.
 * @example
 * ```ts
 * // Call this in a notebook's cell.
 * const exploreStrait = () => explore("../data/strait.yaml", { title: "The Strait of Dover" });
 * ```
 */
export async function explore(source: ExploreSource, options: ExploreOptions = {}): Promise<void> {
  const cell = currentCell();
  if (!cell) throw new InputError("It draws in a notebook. Elsewhere, use saveExplorer(source, path).", "explore");
  // Before the queue of outputs is joined: the picture's solve waits for that queue itself.
  const shown = bundleOf(source, options).then((bundle) => cell.display([bundle]));
  cell.keepOpenFor(shown);
  return shown;
}

async function bundleOf(source: ExploreSource, options: ExploreOptions): Promise<MimeBundle> {
  const { data, source: parts } = await prepareExplorer(source, options);
  if (data.source.length > MOST_STORED_BYTES) {
    const [size, most] = [data.source.length, MOST_STORED_BYTES].map((bytes) => prefixed(bytes, "B"));
    const others =
      "A scenario or a track file takes less room than its problem, and saveExplorer writes a page of any size.";
    throw new InputError(
      `This would store ${size} in the notebook, and the most is ${most}. ${others} ${SHRINK_ADVICE}`,
      "explore",
    );
  }
  const text = `Explorer: ${data.title}. Run this cell in Sealane's JupyterLab to use it.`;
  return {
    [EXPLORER_MIME]: data,
    ...(await picture(new Problems(parts).of(UNCHANGED), data.title)),
    "text/plain": text,
  };
}

/** For viewers that cannot run the explorer, such as GitHub's. */
async function picture(problem: Problem, name: string): Promise<MimeBundle> {
  const result = await solve(problem, { timeLimitSeconds: PICTURE_TIME_LIMIT_SECONDS });
  const title = `${name}: run this cell to explore it`;
  const figure = problem.geometry ? map(result, { title, slider: false }) : linkTimeline(result, { title });
  const png = (await figureBundle(figure, true))["image/png"];
  return png ? { "image/png": png } : {};
}
