import type { Estimate } from "../../analysis/interval";
import type { Curve, CurvesData, PublishedPoints } from "../../plots/sweep/data";
import { groupBy, keptLevels } from "../definition/factors";
import { measureRules } from "../definition/measures";
import { changedMethods, infeasibleLevels } from "./proofs";
import { differencesOf, placePoints, type PlacedPoint, type ReferenceDifference } from "./published";
import { factorScale, factorTitle, measureScale, scaled, type MeasureScale } from "./scales";
import type { Summary, Tables } from "./summarise";
import type { ShownFigure } from "./shown-figure";

/** One curve for each combination of the factors that do not run along it. */
export function curvesOf(
  figure: ShownFigure,
  summaries: readonly Summary[],
  { definition, rows, references = {} }: Tables,
): { data: CurvesData; differences: ReferenceDifference[] } {
  const kept = keptLevels(figure, definition);
  const rules = measureRules(definition, figure.valueKind);
  const along = rules.has(figure.x) ? (figure.along ?? [...kept.keys()][0]) : figure.x;
  const levels = kept.get(along) ?? [];
  const steps = factorScale(along, figure, levels);
  const scaleOf = (measure: string): MeasureScale => {
    const rule = rules.get(measure)!;
    return measureScale(
      figure.labels?.[measure] ?? rule.title,
      rule,
      summaries.map(({ estimates }) => estimates[measure].mean ?? 0),
    );
  };
  const [x, y] = [rules.has(figure.x) ? scaleOf(figure.x) : undefined, scaleOf(figure.y)];
  const shown = ({ estimates }: Summary, measure: string, scale: MeasureScale, isLog?: boolean): Estimate => {
    const { mean, low, high, least = 0 } = estimates[measure];
    if (figure.intervals === false) return scaled({ mean }, scale);
    // An interval can reach zero, which a logarithmic axis does not have. There it stops at the smallest run.
    return scaled(
      { mean, high, low: isLog && low !== undefined ? (least > 0 ? Math.max(low, least) : mean) : low },
      scale,
    );
  };

  const drawn = summaries.filter(({ isYardstick }) => !isYardstick || along !== "method");
  const infeasibleAt = infeasibleLevels(figure, definition, rows).map(steps.positionOf);
  const showsProof = infeasibleAt.length > 0 || drawn.some(({ isYardstick }) => isYardstick);
  const starred = showsProof ? changedMethods(figure, definition) : [];
  const parameters = [...kept.keys()].filter(
    (name) => name !== along && name !== "method" && kept.get(name)!.length > 1,
  );
  const nameOf = namer(figure, along, parameters, kept.get("method")?.length !== 1, starred);
  const groups = groupBy(drawn, (summary) => JSON.stringify([nameOf(summary), summary.isYardstick]));
  const curves = [...groups.values()].map((group): Curve => {
    const ordered = group.sort((a, b) => steps.positionOf(a.labels[along]) - steps.positionOf(b.labels[along]));
    const points = ordered.map((summary) => ({
      x: x ? shown(summary, figure.x, x, figure.logX) : { mean: steps.positionOf(summary.labels[along]) },
      y: shown(summary, figure.y, y, figure.logY),
      step: steps.textOf(summary.labels[along]),
      averaged: summary.averaged,
      runs: summary.runs,
      baselineFailed: summary.baselineFailed,
    }));
    return {
      name: nameOf(group[0]),
      method: along === "method" ? undefined : String(group[0].labels.method),
      setting: JSON.stringify(parameters.map((name) => group[0].labels[name])),
      points,
      isYardstick: group[0].isYardstick,
      isMarked: along !== "method" && group.some(({ caution }) => caution),
    };
  });

  // Where the methods lie along the axis, their names are there and not in the legend.
  const isMarkedStep = (at: number): boolean =>
    along === "method" && drawn.some(({ labels, caution }) => caution && steps.positionOf(labels.method) === at);
  const ticks = steps.steps?.map(({ at, text }) => ({ at, text: isMarkedStep(at) ? `${text} †` : text }));

  const methods = (kept.get("method") ?? []).map(String);
  const placed = placePoints(references[figure.name] ?? [], figure, methods, x ? undefined : steps);
  const data: CurvesData = {
    x: {
      ...(x ? { title: x.title, fromZero: rules.get(figure.x)?.unit === "%" } : { ...steps, steps: ticks }),
      isLog: figure.logX,
    },
    y: { title: y.title, isLog: figure.logY, fromZero: rules.get(figure.y)?.unit === "%" },
    curves,
    methods: definition.methods.map(({ name }) => name),
    along: steps.title,
    isJoined: levels.length > 1 && along !== "method",
    published: placed.length > 0 ? publishedOf(placed, figure, starred, x, y) : undefined,
    infeasible: { at: infeasibleAt, label: starred.length > 0 ? "infeasible, except *" : "infeasible" },
  };
  return { data, differences: x ? [] : differencesOf(placed, summaries, figure, steps) };
}

function namer(
  figure: ShownFigure,
  along: string,
  parameters: readonly string[],
  hasSeveralMethods: boolean,
  starred: readonly string[],
): (summary: Summary) => string {
  return ({ labels, isYardstick }) => {
    const settings = parameters.map((name) => {
      // "20 m" or "4" says little without its parameter, where "fading" speaks for itself.
      const isWord = typeof labels[name] === "string" && /^[\p{L}$]/u.test(labels[name]);
      return isWord ? labels[name] : `${factorTitle(name, figure)} ${labels[name]}`;
    });
    const namesMethod = along !== "method" && (isYardstick || settings.length === 0 || hasSeveralMethods);
    return [...(namesMethod ? [marked(String(labels.method), starred)] : []), ...settings].join(", ");
  };
}

function marked(method: string, starred: readonly string[]): string {
  return starred.includes(method) ? `${method} *` : method;
}

function publishedOf(
  placed: readonly PlacedPoint[],
  { reference }: ShownFigure,
  starred: readonly string[],
  x: MeasureScale | undefined,
  y: MeasureScale,
): PublishedPoints {
  const sets = [...groupBy(placed, ({ method }) => method)].map(([method, points]) => ({
    name: marked(method, starred),
    x: points.map(({ at }) => x?.of(at) ?? at),
    y: points.map((point) => y.of(point.y)!),
  }));
  return { source: reference?.label ?? "published", sets };
}
