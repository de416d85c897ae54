import { deriveProblem } from "../../model/derive";
import { ownNotes, withNotes } from "../../model/notes";
import { hasUploads, type Problem } from "../../model/problem";
import { toEtaByLink, type Transmission } from "../../model/schedule";
import { missingBits } from "../shared/direct-links";
import type { SolveOptions } from "../shared/options";
import type { Outcome } from "../shared/outcome";
import { outcomeOfRows } from "../shared/plain-scheduler";
import { Cargo } from "./cargo";
import { beyondStations, shareOf } from "./share";

type Runner = (problem: Problem, options: SolveOptions) => Outcome | Promise<Outcome>;

/** Even the last window of a run that is out of time gets a limit above 0. */
const LEAST_SECONDS = 1e-3;

/**
 * Plans `windowSlots` slots alone, serves what they allow, and goes on with what is left.
 * What a window proves does not hold for the voyage, so there is no bound, and a failure is never `infeasible`.
 */
export async function planInWindows(
  problem: Problem,
  run: Runner,
  options: SolveOptions & { readonly windowSlots: number },
  name: string,
): Promise<Outcome> {
  const { windowSlots, timeLimitSeconds, onProgress } = options;
  const needsRelays = beyondStations(problem);
  const count = Math.ceil(problem.slots / windowSlots);
  const cargo = new Cargo(problem);
  const rows: Transmission[] = [];
  const outcomes: Outcome[] = [];
  const startMs = performance.now();

  for (let index = 0; index < count; index++) {
    const firstSlot = index * windowSlots;
    const slots = Math.min(windowSlots, problem.slots - firstSlot);
    const whole = deriveProblem(problem, { ...problem, slots, ships: cargo.shipsIn(firstSlot, slots) }, { firstSlot });
    const { problem: window, witness } = shareOf(
      whole,
      (ship, direction) => cargo.isDue(ship, direction, firstSlot + slots),
      needsRelays,
    );
    if (!hasUploads(window) && window.ships.every((ship) => missingBits(ship, 0) === 0)) continue;

    const seconds = (performance.now() - startMs) / 1000;
    onProgress?.({ seconds, phase: `window ${index + 1} of ${count}`, lowerBoundJ: 0 });
    const outcome = await run(window, {
      ...options,
      onProgress: undefined,
      onSchedule: undefined,
      warmStart: witness,
      timeLimitSeconds: timeLimitSeconds && Math.max(LEAST_SECONDS, (timeLimitSeconds - seconds) / (count - index)),
    });
    const { failure, partial, schedule } = outcome;
    if (failure && !partial) {
      const place = `In the window of slots ${firstSlot} to ${firstSlot + slots - 1}, numbered from 0 again`;
      const message = `${place}: ${failure.message} A longer window may serve more.`;
      return {
        status: "not-found",
        schedule: [],
        failure: { message, shortfalls: failure.shortfalls },
        ...stopOf([outcome]),
      };
    }
    const planned = partial ?? schedule;
    cargo.carry(window, toEtaByLink(window, planned));
    // A window without uploads names no directions, though the voyage may need them.
    for (const row of planned) rows.push({ direction: "down", ...row, slot: row.slot + firstSlot });
    outcomes.push(outcome);
  }

  const planned = outcomeOfRows(problem, rows, `${name} in windows of ${windowSlots} slots`);
  const whole = { ...planned, ...(!planned.failure && summedSteps(outcomes)), ...stopOf(outcomes) };
  return withNotes(whole, outcomes.flatMap(ownNotes));
}

/** Each step's energy over the windows, if every window got through all of its steps. */
function summedSteps(outcomes: readonly Outcome[]): Pick<Outcome, "stepEnergyJ"> {
  if (outcomes.length === 0 || outcomes.some(({ failure, stepEnergyJ }) => failure || !stepEnergyJ)) return {};
  const byWindow = outcomes.map(({ stepEnergyJ = [] }) => stepEnergyJ);
  return { stepEnergyJ: byWindow.reduce((sums, energies) => sums.map((sum, step) => sum + energies[step])) };
}

function stopOf(outcomes: readonly Outcome[]): Pick<Outcome, "stoppedBy"> {
  const stoppedBy = (["abort", "time-limit"] as const).find((cause) =>
    outcomes.some((each) => each.stoppedBy === cause),
  );
  return stoppedBy ? { stoppedBy } : {};
}
