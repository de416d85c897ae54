import { note, type Note } from "../../model/notes";
import type { Problem } from "../../model/problem";
import { isMaximised, objectiveOf } from "../../model/traffic";
import { undeliverable } from "../../model/undeliverable";
import { counted, figure, someIds } from "../../text/wording";

/** Counts the messages that have no path. It is a warning where the objective must deliver all, since no schedule then exists. */
export function undeliverableNotes(problem: Problem): Note[] {
  const { messages = [] } = problem;
  const lost = undeliverable(problem, messages);
  if (lost.length === 0) return [];
  const count = `${figure(lost.length)} of ${counted(messages.length, "message")}`;
  const fact = `No path could deliver ${count} in time: ${someIds(lost.map(({ id }) => id))}.`;
  const objective = objectiveOf(problem);
  if (isMaximised(objective)) return [note("demand", fact)];
  // A life is cut at the end of the time planned, so a longer one would change nothing.
  const isCut = lost.every(({ deadlineSlot = problem.slots - 1 }) => deadlineSlot === problem.slots - 1);
  const cure = isCut
    ? "and these already live until the time planned ends. Release them earlier, add a path"
    : "so give them longer lives";
  const advice = `The objective ${objective} must deliver all, ${cure}, or use "objective: throughput".`;
  return [note("undeliverable", `${fact} ${advice}`, lost.length / messages.length)];
}
