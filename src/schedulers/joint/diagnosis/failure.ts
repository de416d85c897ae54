import { hasDownloads, hasUploads, type Problem } from "../../../model/problem";
import type { Failure } from "../../../model/result";
import type { SearchRun } from "../search-run";
import { describeShortfalls, listSome } from "../../shared/shortfalls";
import type { Explanation } from "./diagnosis";

export function describeFailure(
  problem: Problem,
  isProved: boolean,
  interruption: SearchRun["interruption"],
  explanation?: Explanation,
): Failure {
  const cutShort = { "time-limit": " before the time limit", abort: " before the search was stopped", none: "" };
  const verdict = isProved
    ? "The demand cannot be met: this is proved."
    : `No schedule was found${cutShort[interruption ?? "none"]}, though one may exist.`;
  if (explanation === undefined) return { message: verdict, shortfalls: [] };
  const { diagnosis, shortfalls } = explanation;
  return { message: [verdict, ...diagnosisSentences(problem, explanation)].join(" "), shortfalls, diagnosis };
}

/** What can be served, and the bottlenecks. */
export function diagnosisSentences(problem: Problem, { diagnosis, shortfalls }: Explanation): string[] {
  const { servedShare, shareUpperBound, bindingShips, bindingSlots, bindingBands = [], bindingRadios } = diagnosis;
  const { unreachableShips = [] } = diagnosis;
  const percent = (share: number, round: (value: number) => number): string => `${round(share * 1000) / 10}%`;
  const [served, bound] = [percent(servedShare, Math.floor), percent(shareUpperBound, Math.ceil)];
  const atMost = shareUpperBound >= 1 ? "" : ` and at most ${bound}`;
  const share = bound === served ? served : `at least ${served}${atMost}`;
  const verbs = [...(hasDownloads(problem) ? ["get"] : []), ...(hasUploads(problem) ? ["send"] : [])].join(" and ");
  const sentences = [`The share of their data that all ships can ${verbs} at once is ${share}.`];
  if (unreachableShips.length > 0) {
    sentences.unshift(`Ships that are out of reach: ${listSome(unreachableShips)}.`);
    const othersShare = shareWithinReach(problem, { diagnosis, shortfalls });
    // It is also 0 where the search for the others was cut short.
    if (othersShare) sentences.push(`The other ships can ${verbs} ${percent(othersShare, Math.floor)} at once.`);
  } else if (bindingShips.length > 0)
    sentences.push(`The demands of these ships hold it down: ${listSome(bindingShips)}.`);
  if (bindingSlots.length > 0) sentences.push(`Slots short of subcarriers: ${listSome(bindingSlots)}.`);
  if (bindingBands.length > 0)
    sentences.push(`Bands short of subcarriers: ${listSome(bindingBands.map(({ band }) => band))}.`);
  if (bindingRadios.length > 0)
    sentences.push(`Ships held back by having only one radio: ${listSome(bindingRadios.map(({ ship }) => ship))}.`);
  sentences.push(`In the best schedule found, ${describeShortfalls(shortfalls)}.`);
  return sentences;
}

/** The least share that the diagnosis's schedule gives a ship within reach. There is none if no such ship has data. */
function shareWithinReach({ ships }: Problem, { diagnosis, shortfalls }: Explanation): number | undefined {
  const others = ships.filter(
    ({ id, demandBits, uploadBits = 0 }) => demandBits + uploadBits > 0 && !diagnosis.unreachableShips?.includes(id),
  );
  if (others.length === 0) return undefined;
  const shares = shortfalls.map(({ ship, direction, missingBits }) => {
    const dueBits = others.find(({ id }) => id === ship)?.[direction === "up" ? "uploadBits" : "demandBits"];
    return dueBits ? 1 - missingBits / dueBits : 1;
  });
  return Math.min(1, ...shares);
}
