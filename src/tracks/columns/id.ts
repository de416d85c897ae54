import { InputError } from "../../model/errors";
import { impossibleShare, moves, type Fit } from "./fit";
import { isNamed, type IdCandidate } from "./id-candidates";
import { choiceNote, quoted, rankOf, RESEMBLES } from "./names";

export interface IdChoice {
  readonly id: IdCandidate;
  readonly fit: Fit;
}

const ADVICE = "Choose with --columns id=NAME (the option columns).";

const repeats = ({ steps, fixes }: Fit): boolean => steps > 0 && steps >= 0.3 * fixes;
export const isSailable = (fit: Fit): boolean => repeats(fit) && impossibleShare(fit) <= 0.1;
const isSmooth = (fit: Fit): boolean => isSailable(fit) && fit.zigzag < 1.4;

/** Whether the sample shows the id to be right, so that a longer one would teach nothing. */
export function isBorneOut({ id, fit }: IdChoice): boolean {
  return id.kind === "mmsi" ? impossibleShare(fit) <= 0.1 : isNamed(id) && isSmooth(fit) && fit.ships > 1;
}

/** Takes the best-named id, unless the data speaks against it and for another. The candidates come best first. */
export function chooseId(
  candidates: readonly IdCandidate[],
  fitOf: (id: IdCandidate) => Fit,
  isWhole: boolean,
): IdChoice {
  const first = candidates.find((id) => isNamed(id) || id.kind === "none")!;
  const favourite = { id: first, fit: fitOf(first) };
  if (isBorneOut(favourite)) return favourite;
  const all = candidates.map((id) => (id === first ? favourite : { id, fit: fitOf(id) }));
  // A column of another name that never changes says no more than no id, unless the sample ends within the first ship.
  const saysSomething = ({ id, fit }: IdChoice): boolean =>
    fit.ships > 1 || isNamed(id) || id.kind === "none" || (!isWhole && id.kind === "id-like");
  const sailable = all.filter((choice) => isSailable(choice.fit) && saysSomething(choice));
  const best = bestSailable(sailable);
  return best && displaces(best, favourite) ? best : favourite;
}

function bestSailable(sailable: readonly IdChoice[]): IdChoice | undefined {
  // A column of place names makes tracks that never move.
  const moving = sailable.filter(
    ({ id, fit }) => isNamed(id) || moves(fit) || !sailable.some((other) => isSmooth(other.fit) && moves(other.fit)),
  );
  const mostSteps = Math.max(...moving.map(({ fit }) => fit.steps));
  const full = moving.filter(({ id, fit }) => isNamed(id) || fit.steps >= mostSteps / 2);
  const shortestM = Math.min(...full.map(({ fit }) => fit.usualStepM));
  // Two ships under one id hop to and fro, or take longer steps than they do apart.
  const tight = full.filter(({ fit }) => fit.usualStepM <= (isSmooth(fit) && moves(fit) ? 3 : 1.5) * shortestM);
  // A column that takes turns along each track, such as the receiver's id, covers the same way several times.
  const retraces = ({ id, fit }: IdChoice): boolean =>
    !isNamed(id) &&
    tight.some(
      (other) => other.fit.steps >= 0.8 * fit.steps && moves(other.fit) && fit.lengthM > 1.5 * other.fit.lengthM,
    );
  const sound = tight.filter((choice) => !retraces(choice) && !tight.some((finer) => partsShips(finer, choice)));
  return sound.find(({ id }) => id.kind !== "unknown") ?? sound.sort((a, b) => a.fit.ships - b.fit.ships)[0];
}

/** Whether an id tells apart ships that a coarser one, whose name promises little, runs together. */
function partsShips(finer: IdChoice, { id, fit }: IdChoice): boolean {
  const joins = finer.fit.ships - fit.ships;
  const isSure = id.kind === "mmsi" || (id.kind === "ship" && rankOf(id.label, "id") < RESEMBLES);
  if (joins <= 0 || isSure || !refines(finer.id, id)) return false;
  const jumpsAtEachJoin = finer.fit.impossible === 0 && fit.impossible >= joins;
  const hopsBetweenShips = fit.zigzag > 1.15 * finer.fit.zigzag && fit.lengthM > 1.3 * finer.fit.lengthM;
  if (jumpsAtEachJoin || hopsBetweenShips) return true;
  // One ship's next voyage starts where its last one ended. The next ship starts anywhere.
  const [leapM, silentSeconds] = [(fit.lengthM - finer.fit.lengthM) / joins, (fit.seconds - finer.fit.seconds) / joins];
  const isAfterSilence = silentSeconds > (2.5 * finer.fit.seconds) / finer.fit.steps;
  const leaps = leapM > 500 + (isAfterSilence ? 0 : (2.5 * finer.fit.lengthM) / finer.fit.steps);
  const namesVoyages = /trip|voyage|journey|session|transit/i.test(finer.id.label);
  return leaps && (fit.ships === 1 || !isNamed(id)) && !namesVoyages;
}

function displaces(rival: IdChoice, favourite: IdChoice): boolean {
  const { id, fit } = favourite;
  if (id.kind === "none" || rival.id === id || partsShips(rival, favourite)) return true;
  if (!repeats(fit)) return showsRowNumbers(rival, id);
  // A vague name earns less patience with impossible steps.
  if (impossibleShare(fit) > (id.kind === "vague" ? 0.1 : 0.3)) return true;
  // A ferry that shuttles between two ports zigzags too, so a rival must do plainly better.
  const isStraighter = rival.fit.zigzag < fit.zigzag / 1.15;
  const takesShorterSteps = moves(rival.fit) && rival.fit.usualStepM < fit.usualStepM / 1.2;
  return id.kind !== "mmsi" && isStraighter && takesShorterSteps;
}

/** An id with one fix each is a snapshot's, unless a rival's tracks show that it only numbers the rows. */
function showsRowNumbers(rival: IdChoice, id: IdCandidate): boolean {
  const isMmsi = id.kind === "mmsi" || (id.kind === "mmsi-like" && !id.isCounter);
  if (isMmsi) return false;
  const fixesEach = rival.fit.steps / rival.fit.ships + 1;
  const isFleet = rival.fit.ships > 1;
  const isConvincing = isSmooth(rival.fit) || (isNamed(rival.id) && isFleet);
  // An id that is named as a ship's yields only to a flawless fleet.
  if (id.kind === "ship") return isConvincing && isFleet && fixesEach >= 3 && rival.fit.impossible === 0;
  // Tracks of two fixes arise by chance, so they need a name or a counter to back them.
  const isBacked = id.isCounter || isNamed(rival.id);
  if (isConvincing && isBacked) return fixesEach >= 2;
  return (isConvincing || id.isCounter) && fixesEach >= 4;
}

/** Refuses a guess that the data does not bear out. */
export function checkId({ id, fit }: IdChoice, others: readonly IdChoice[], spanMs: number, place: string): void {
  if (id.isCounter && id.kind === "vague" && fit.fixes >= 6 && spanMs > 60_000) {
    const cause = `${quoted([id.label], "")} seems to number the rows, and no other column makes tracks that ships could sail.`;
    throw new InputError(`${cause} ${ADVICE}`, place);
  }
  if (isNamed(id) || id.kind === "none") return;
  // The ports of a timetable make tracks too, but ones that never move.
  const sailsInstead = (other: IdChoice): boolean =>
    isSailable(other.fit) &&
    moves(other.fit) &&
    other.fit.impossible === 0 &&
    (other.fit.ships > 1 || id.kind === "unknown");
  if (fit.steps > 0 && fit.lengthM === 0 && others.some(sailsInstead)) {
    throw new InputError(
      `Nothing in ${quoted([id.label], "")} ever moves, so it may name ports and not ships. ${ADVICE}`,
      place,
    );
  }
  const rival = others.find((other) => {
    const fitsAsWell =
      other.fit.steps >= 0.9 * fit.steps &&
      other.fit.impossible <= fit.impossible &&
      other.fit.lengthM <= 1.1 * fit.lengthM;
    return isSmooth(other.fit) && fitsAsWell && !refines(other.id, id) && !refines(id, other.id);
  });
  if (!rival) return;
  const names = quoted([id.label, rival.id.label], " or ");
  throw new InputError(`The ships' id could be ${names}, and the data does not say which. ${ADVICE}`, place);
}

/** Whether each of the finer id's tracks lies within one of the coarser's. */
function refines(finer: IdCandidate, coarser: IdCandidate): boolean {
  const within = new Map<string, string>();
  return finer.ids.every((id, row) => {
    if (!within.has(id)) within.set(id, coarser.ids[row]);
    return id === "" || within.get(id) === coarser.ids[row];
  });
}

/** Says which column was taken, unless it is an MMSI or the only one with a usual name. */
export function idNotes(id: IdCandidate, candidates: readonly IdCandidate[]): string[] {
  const rivals = candidates
    .filter((other) => other !== id && rankOf(other.label, "id") < Infinity)
    .map(({ label }) => label);
  const isPlain =
    /^(.*\.)?(mmsi|feature id)$/i.test(id.label) || (rankOf(id.label, "id") < RESEMBLES && rivals.length === 0);
  return id.column < 0 || isPlain ? [] : [choiceNote("id", id.label, rivals)];
}
