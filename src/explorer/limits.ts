import { InputError } from "../model/errors";
import type { ProblemHeader } from "../model/problem";
import { extensionsOf } from "../model/traffic";
import { figure } from "../text/wording";

/** Past these, a change takes more than a few seconds to answer. */
const MOST = { ships: 200, slots: 1500, links: 1_200_000, fixes: 100_000 };

export const SHRINK_ADVICE =
  "Plan a shorter time or longer slots (time in a scenario; --start, --end and --slot for a track file), or keep " +
  "fewer ships (tracks.maxShips). For a problem, use editProblem with window or ships.";

export function checkSize(counts: Partial<typeof MOST>, place: string): void {
  for (const [noun, count] of Object.entries(counts)) {
    const most = MOST[noun as keyof typeof MOST];
    if (count <= most) continue;
    const size = `It has ${noun === "links" ? "about " : ""}${figure(count)} ${noun}, and the explorer stays lively up to ${figure(most)}.`;
    throw new InputError(`This is too large to explore. ${size} ${SHRINK_ADVICE}`, place);
  }
}

/** The page draws demands and uploads, and its headline is an energy. It would misstate any other problem. */
export function checkKind(problem: ProblemHeader, place: string): void {
  const extensions = extensionsOf(problem);
  if (extensions.length === 0) return;
  throw new InputError(
    `The explorer shows demands and uploads at the least energy, but this has ${extensions.join(", ")}. ` +
      "Leave that out to explore it, or use solve and its plots.",
    place,
  );
}
