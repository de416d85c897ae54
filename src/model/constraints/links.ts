import { bandNumber, type Problem } from "../problem";
import { linkKind, resourcesOf, type LinkKind } from "../roles";
import { arcOf, directionFinder, linkNumbers, type ScheduleInput } from "../schedule";
import { namesMessages } from "../traffic";
import { violation, type Use, type Uses, type Violation } from "./violation";

const ETA_TOLERANCE = 1e-6;
const DIRECTIONS_OF: Record<LinkKind, readonly string[]> = {
  downlink: ["down"],
  uplink: ["up"],
  relay: ["down", "up"],
};

/**
 * (2d) and (2e): each row names a link that exists, with η in [0, 1]. The rows that pass go on to the other checks.
 * Rows that carry messages share their link, and so its subcarrier and radios. Their η add up to at most 1.
 */
export function checkLinks(problem: Problem, schedule: ScheduleInput): { uses: Uses; violations: Violation[] } {
  const byMessage = namesMessages(problem);
  const shared = new Map<number, Use>();
  const uses = Array.from({ length: problem.slots }, (): Use[] => []);
  const violations: Violation[] = [];
  const directionOf = directionFinder(problem);
  linkNumbers(problem, schedule).forEach((link, index) => {
    const row = schedule[index];
    const { slot, from, to, eta, message } = row;
    const report = (constraint: "2d" | "2e", words: string): void => {
      violations.push(violation({ constraint, slot, ship: to }, words));
    };
    if (eta === 0) return;
    if (link < 0) return report("2d", noLinkText(problem, row));
    const direction = directionOf(row, link);
    // A message has its own ends, whatever a row says of its direction.
    if (!(byMessage && message !== undefined) && !DIRECTIONS_OF[linkKind(problem, link)].includes(direction)) {
      return report("2d", `the link from ${from} to ${to} cannot have the direction "${direction}"`);
    }
    if (!(typeof eta === "number" && eta > 0 && eta <= 1 + ETA_TOLERANCE)) {
      return report("2e", `eta of ${from} → ${to} is ${eta}, outside 0 to 1,`);
    }
    // Without messages, a used link carries one direction, so only rows of the same arc can share it.
    const key = byMessage ? link : message === undefined ? -1 : arcOf(problem, link, direction);
    const use = shared.get(key);
    if (use) {
      use.loads.push({ message, eta });
      use.eta += eta;
      if (use.eta > 1 + ETA_TOLERANCE)
        report("2e", `the rows of ${from} → ${to} add up to an eta of ${use.eta}, over 1,`);
      return;
    }
    const { ships, band } = resourcesOf(problem, link);
    const first = { link, eta, direction, ships, band, loads: [{ message, eta }] };
    uses[slot].push(first);
    if (key >= 0) shared.set(key, first);
  });
  return { uses, violations };
}

function noLinkText(problem: Problem, { from, to, powerW, band }: ScheduleInput[number]): string {
  if (!band && bandNumber(problem, band) < 0) return `the link from ${from} to ${to} needs a band`;
  return `there is no link from ${from} to ${to}${powerW === undefined ? "" : ` at ${powerW} W`}${band ? ` in band ${band}` : ""}`;
}
