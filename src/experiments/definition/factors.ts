import type { Definition, ExperimentFigure, Label } from "./experiment";

/** What tells runs on one seed apart: each swept parameter, then `method`, with the values that each takes. */
export function factorsOf({ sweep, methods }: Definition): Map<string, Label[]> {
  const swept = Object.entries(sweep).map(([name, cases]): [string, Label[]] => [
    name,
    cases.map(({ label }) => label),
  ]);
  return new Map([...swept, ["method", methods.map(({ name }) => name)]]);
}

/** The values that a figure's `where` leaves. */
export function keptLevels({ where = {} }: ExperimentFigure, definition: Definition): Map<string, Label[]> {
  const kept = factorsOf(definition);
  for (const [factor, wanted] of Object.entries(where)) kept.set(factor, [...new Set([wanted].flat())]);
  return kept;
}

/** Every way to pick one item from each list. The last list changes fastest. */
export function* combinations<Item>(lists: readonly (readonly Item[])[]): Generator<Item[]> {
  if (lists.length === 0) yield [];
  else for (const first of lists[0]) for (const rest of combinations(lists.slice(1))) yield [first, ...rest];
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export function countRuns(definition: Definition): number {
  return [...factorsOf(definition).values()].reduce((runs, levels) => runs * levels.length, definition.seeds.length);
}
