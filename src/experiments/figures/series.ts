import { shortText } from "../../plots/text";
import { COLORS, seriesStyle, type SeriesStyle } from "../../plots/theme";
import type { ExperimentFigure, Label } from "../definition/experiment";
import { factorTitle } from "./scales";
import { groupBy, type Summary } from "./summarise";

export interface Series {
  /** Escaped. */
  readonly name: string;
  readonly style: SeriesStyle;
  readonly isReference: boolean;
  readonly points: readonly Summary[];
}

/** A built-in method looks the same in every figure. */
const USUAL_ORDER = ["joint", "three-step", "cellular", "greedy", "round-robin", "exact"];
const REFERENCE_STYLE: SeriesStyle = { color: COLORS.ink, dash: "dot", symbol: "line-ew" };
const LONGEST_NAME = 48;

/** One series for each combination of the factors that do not run along the curve. */
export function seriesOf(
  summaries: readonly Summary[],
  along: string,
  figure: ExperimentFigure,
  kept: ReadonlyMap<string, readonly Label[]>,
): Series[] {
  const parameters = [...kept].filter(([name, levels]) => name !== along && name !== "method" && levels.length > 1);
  const nameOf = ({ labels, isReference }: Summary): string => {
    const settings = parameters.map(([name]) => {
      // "20 m" or "4" says little without its parameter, where "fading" speaks for itself.
      return /^\p{L}/u.test(String(labels[name])) && typeof labels[name] === "string"
        ? labels[name]
        : `${factorTitle(name, figure)} ${labels[name]}`;
    });
    const namesMethod =
      along !== "method" && (isReference || settings.length === 0 || kept.get("method")?.length !== 1);
    return [...(namesMethod ? [labels.method] : []), ...settings].join(", ");
  };
  const groups = [
    ...groupBy(summaries, (summary) =>
      JSON.stringify([nameOf(summary), along !== "method" && summary.isReference]),
    ).values(),
  ];
  const names = groups.map(([first]) => nameOf(first));
  let unused = 0;
  const nextFree = (): number => {
    while (names.includes(USUAL_ORDER[unused])) unused++;
    return unused++;
  };
  let references = 0;
  return groups.map((points, k) => {
    const { isReference } = points[0];
    const usual = USUAL_ORDER.indexOf(names[k]);
    const style = isReference
      ? { ...REFERENCE_STYLE, ...(references++ > 0 && { dash: seriesStyle(references).dash }) }
      : seriesStyle(usual >= 0 ? usual : nextFree());
    return { name: shortText(names[k], LONGEST_NAME), style, isReference, points };
  });
}
