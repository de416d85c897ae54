import { csvLine } from "../files/csv-writer";
import type { Result } from "../model/result";
import { linkNumbers } from "../model/schedule";
import { messageDirections, namesMessages } from "../model/traffic";
import { problemVersion } from "./versions";

/** The lines of schedule.csv. */
export function* scheduleLines({ problem, schedule }: Pick<Result, "problem" | "schedule">): Generator<string> {
  const hasBands = problemVersion(problem) >= 2;
  const byMessage = namesMessages(problem);
  const directionOf = byMessage ? messageDirections(problem) : undefined;
  const columns = ["slot", "from", "to", "eta", "power_w", "rate_bps", "bits", "energy_j"];
  yield csvLine([...columns, ...(hasBands ? ["band", "direction"] : []), ...(byMessage ? ["message"] : [])]);
  for (const [row, link] of linkNumbers(problem, schedule).entries()) {
    const { slot, from, to, eta, powerW, band = "", message } = schedule[row];
    const direction =
      directionOf && message !== undefined ? directionOf.get(message) : (schedule[row].direction ?? "down");
    const rateBps = problem.links.rateBps[link];
    const seconds = eta * problem.slotSeconds;
    const cells = [slot, from, to, eta, powerW, rateBps, rateBps * seconds, powerW * seconds];
    yield csvLine([...cells, ...(hasBands ? [band, direction] : []), ...(byMessage ? [message] : [])]);
  }
}
