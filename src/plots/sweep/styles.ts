// The looks of a sweep's curves. Colour tells methods apart, and dashes and markers a method's settings.
import { COLORS, seriesStyle, type SeriesStyle } from "../theme";
import type { Curve, CurvesData } from "./data";

/** A built-in method looks the same in every report. */
const USUAL_ORDER = ["joint", "three-step", "cellular", "greedy", "progressive", "round-robin", "exact"];
const RULE = "line-ew";
const YARDSTICK_DASHES = ["dot", "dash", "dashdot", "14px,3px", "1px,5px", "12px,3px,2px,3px,2px,3px"];
const YARDSTICK_COLORS = [COLORS.ink, COLORS.grey];

/** One style for each curve, in order, and then for `extra` sets of points that belong to no curve. */
export function curveStyles({ curves, methods }: CurvesData, extra: number): SeriesStyle[] {
  const places = placesOf(methods);
  const yardsticks = curves.filter(({ isYardstick }) => isYardstick);
  const settings = [...new Set(curves.map(({ setting }) => setting))];
  const drawnMethods = new Set(curves.filter(({ isYardstick }) => !isYardstick).map(({ method }) => method));
  // Where the legend names no method, the colours are free to tell the settings apart.
  const isColoredBySetting = drawnMethods.size === 1 && settings.length > 1;
  const styleOf = (curve: Curve): SeriesStyle => {
    const ofSetting = seriesStyle(settings.indexOf(curve.setting));
    if (curve.isYardstick) {
      const k = yardsticks.indexOf(curve);
      return {
        color: isColoredBySetting ? ofSetting.color : YARDSTICK_COLORS[k % YARDSTICK_COLORS.length],
        dash: YARDSTICK_DASHES[k % YARDSTICK_DASHES.length],
        symbol: settings.length > 1 ? ofSetting.symbol : RULE,
      };
    }
    if (isColoredBySetting) return ofSetting;
    // Points that stand for several methods take the colour of none.
    if (curve.method === undefined) return { ...ofSetting, color: COLORS.ink };
    const ofMethod = seriesStyle(places.get(curve.method)!);
    return settings.length > 1 ? { ...ofSetting, color: ofMethod.color } : ofMethod;
  };
  const taken = isColoredBySetting ? [...settings.keys()] : [...places.values()];
  return [...curves.map(styleOf), ...freePlaces(taken, extra).map(seriesStyle)];
}

/** Whether a style is a plain line, whose lone points are short strokes. */
export function isRule({ symbol }: SeriesStyle): boolean {
  return symbol === RULE;
}

/** Each method's place in the palette. */
function placesOf(methods: readonly string[]): Map<string, number> {
  const usual = methods.map((name) => USUAL_ORDER.indexOf(name));
  const free = freePlaces(usual, methods.length);
  return new Map(methods.map((name, k) => [name, usual[k] >= 0 ? usual[k] : free.shift()!]));
}

function freePlaces(taken: readonly number[], count: number): number[] {
  return [...Array(taken.length + count).keys()].filter((place) => !taken.includes(place)).slice(0, count);
}
