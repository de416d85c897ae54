import type { Problem } from "../../model/problem";
import type { Shortfall } from "../../model/result";
import type { Violation } from "../../model/verify";

const NAMED_AT_MOST = 6;

export function toShortfalls(problem: Problem, missingBitsByShip: readonly number[]): Shortfall[] {
  return problem.ships
    .map((ship, j) => ({ ship: ship.id, missingBits: missingBitsByShip[j] }))
    .filter(({ missingBits }) => missingBits > 0);
}

/** The unmet demands among the verifier's violations. */
export function shortfallsIn(violations: readonly Violation[]): Shortfall[] {
  return violations
    .filter(({ constraint }) => constraint === "2f")
    .map(({ ship = "", missingBits = 0, direction, messageId: message }) => ({
      ship,
      missingBits,
      ...(direction && { direction }),
      ...(message && { message }),
    }));
}

export function describeShortfalls(shortfalls: readonly Shortfall[]): string {
  const inMB = (count: number): string =>
    count < 8e6 ? "" : ` (${Math.round(count / 8e6).toLocaleString("en-US")} MB)`;
  const bits = (count: number): string => `${Math.ceil(count).toLocaleString("en-US")} bits${inMB(count)}`;
  return listSome(
    shortfalls.map(({ ship, missingBits, direction, message }) => {
      const amount = bits(missingBits) + (message ? ` of message ${message}` : "");
      return direction === "up" ? `${ship} still holds ${amount} for the shore` : `${ship} lacks ${amount}`;
    }),
  );
}

/** The first few items, for a message. The result holds them all. */
export function listSome(items: readonly (string | number)[]): string {
  const more = items.length - NAMED_AT_MOST;
  return items.slice(0, NAMED_AT_MOST).join(", ") + (more > 0 ? ` and ${more} more` : "");
}
