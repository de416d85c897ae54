import { checkHeader } from "./check-header";
import { deriveProblem } from "./derive";
import { InputError } from "./errors";
import { checkLinkColumns } from "./link-columns";
import type { BasisNode, LinkBasis } from "./links";
import { bandsOf, nodeIds, subcarriersIn, type Problem } from "./problem";
import { basisOf } from "./problem-builder";
import { allNodes, isStation, shipIndex } from "./roles";

/**
 * Every entry point passes its problem through here. Links hold node numbers, so after an edit such as
 * `{ ...problem, ships: problem.ships.slice(1) }` they would name other nodes. This gives the problem that the edit
 * means, or refuses it. A problem whose links still fit comes back as it is.
 */
export function checkedProblem(given: Problem): Problem {
  checkShape(given);
  const problem = withCountedSubcarriers(withBasis(given));
  checkHeader(problem);
  const { basis } = problem.links;
  const ids = nodeIds(problem);
  const bandIds = bandsOf(problem).map(({ id }) => id);
  const original = {
    ...problem,
    stations: matched(basis.stations, problem.stations, "stations"),
    ships: matched(basis.ships, problem.ships, "ships").map((ship) => ({ demandBits: 0, ...ship })),
    bands: matched(
      basis.bandIds.map((id) => ({ id, subcarriers: 1 })),
      bandsOf(problem),
      "bands",
    ),
  };
  checkPowers(problem, original);
  checkLinkColumns(original);
  const originalBandIds = original.bands.map(({ id }) => id);
  const isInPlace =
    basis.stations.length === problem.stations.length &&
    isSame(nodeIds(original), ids) &&
    isSame(originalBandIds, bandIds);
  return isInPlace ? problem : deriveProblem(original, problem);
}

function checkShape(problem: Problem): void {
  if (!problem?.links?.slotStart?.length) {
    throw new InputError("it must come from createProblem, or from loadProblem with await", "problem");
  }
  const slots = problem.links.slotStart.length - 1;
  if (problem.slots === slots) return;
  throw new InputError(
    `it must keep its slots: its links were made for ${slots}, not ${problem.slots}. ` +
      "To cut a time window, use editProblem(problem, { window: { firstSlot, slots } }).",
    "problem",
  );
}

/** Columns that a user put together name the problem's present nodes, in one band. */
function withBasis(problem: Problem): Problem {
  const { links } = problem;
  if (links.basis && links.band?.length === links.count) return problem;
  if (bandsOf(problem).length > 1) throw new InputError("every link needs a band. Use createProblem.", "problem.links");
  return { ...problem, links: { ...links, band: new Uint8Array(links.count), basis: links.basis ?? basisOf(problem) } };
}

/** With bands, `subcarriers` is their sum. Whichever of the two was edited decides. */
function withCountedSubcarriers(problem: Problem): Problem {
  const { bands, subcarriers, links } = problem;
  if (!bands || subcarriers === subcarriersIn(bands)) return problem;
  const counted = (edited: typeof bands): Problem => {
    const basis: LinkBasis = { ...links.basis, subcarriers: subcarriersIn(edited) };
    return { ...problem, bands: edited, subcarriers: basis.subcarriers, links: { ...links, basis } };
  };
  if (subcarriers === links.basis.subcarriers) return counted(bands);
  if (bands.length === 1) return counted([{ ...bands[0], subcarriers }]);
  throw new InputError(
    "this problem has several bands, each with its own count. " +
      `Use editProblem(problem, { subcarriers: { ${JSON.stringify(bands[0].id)}: ${subcarriers} } }).`,
    "subcarriers",
  );
}

type Named = Pick<BasisNode, "id" | "demandBits">;

/** The links' own list, under the ids that its entries have now. It refuses an id that cannot be placed. */
function matched<Entry extends Named>(before: readonly Entry[], now: readonly Named[], key: string): readonly Entry[] {
  if (before.length === now.length && before.every(({ id }, k) => id === now[k].id)) return before;
  const placeBefore = new Map(before.map(({ id }, k) => [id, k]));
  const unknown = now.findIndex(({ id }) => !placeBefore.has(id));
  if (unknown < 0) return before;
  // New ids in old places are new names, and further entries are nodes with no links.
  const staysInPlace = now.length >= before.length && now.every(({ id }, k) => (placeBefore.get(id) ?? k) === k);
  if (staysInPlace && !demandsAreShuffled(before, now)) return before.map((entry, k) => ({ ...entry, id: now[k].id }));
  throw new InputError(
    `the links do not know "${now[unknown].id}". Choose or sort with editProblem first, and rename afterwards. ` +
      "To add links, use the scenario or createProblem.",
    `${key}[${unknown}].id`,
  );
}

/** The same demands in another order show that the list was sorted as well as renamed. */
function demandsAreShuffled(before: readonly Named[], now: readonly Named[]): boolean {
  const [old, present] = [before, now.slice(0, before.length)].map((list) => list.map((entry) => entry.demandBits));
  return !isSame(old, present) && isSame(old.sort(), present.sort());
}

/** A link's rate was computed for its power, so a new `powerW` counts only if the links were changed with it. */
function checkPowers(problem: Problem, original: Problem): void {
  const before = new Map(allNodes(original).map((entry, node) => [entry.id, { ...entry, node }]));
  const receivingW = allNodes(original).map(({ receivePowerW = 0 }) => receivePowerW);
  const { from, to, powerW: linkPowerW, count } = problem.links;
  let fullPowerW: Float64Array | undefined;
  allNodes(problem).forEach(({ id, powerW, receivePowerW = 0 }, node) => {
    const old = before.get(id);
    const refuse = (key: string, reason: string): never => {
      const way =
        "Change the power in the scenario or the problem file and load it again, or give createProblem the new links.";
      const entry = isStation(problem, node) ? `stations[${node}]` : `ships[${shipIndex(problem, node)}]`;
      throw new InputError(`${reason} ${way}`, `${entry}.${key}`);
    };
    if (old && receivingW[old.node] !== receivePowerW) {
      const reason = `the links to "${id}" include ${receivingW[old.node]} W, so it cannot become ${receivePowerW} W here.`;
      refuse("receivePowerW", reason);
    }
    if (old === undefined || old.powerW === powerW) return;
    if (fullPowerW === undefined) {
      fullPowerW = new Float64Array(before.size).fill(-1);
      for (let link = 0; link < count; link++)
        fullPowerW[from[link]] = Math.max(fullPowerW[from[link]], linkPowerW[link] - receivingW[to[link]]);
    }
    if (fullPowerW[old.node] < 0 || Math.abs(fullPowerW[old.node] - powerW) <= 1e-9 * powerW) return;
    refuse("powerW", `the rates of "${id}" were computed for ${old.powerW} W, so it cannot become ${powerW} W here.`);
  });
}

function isSame<Value>(a: readonly Value[], b: readonly Value[]): boolean {
  return a.length === b.length && a.every((value, k) => value === b[k]);
}
