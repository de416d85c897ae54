// Moves the text of a point, such as a ship's name, off other text and off the curves that join such points.
// A thin line leads from it back to its point.
import { COLORS } from "../theme";
import { areNear, type Box, type Draft, type Drawn, heightOfBox, isInside, widthOfBox } from "./drawn";
import { textHeightPx, textWidthPx, wrappedAtWords } from "./wrap";

const USUAL_MARKER_PX = 8;
const STEP_PX = 3;
const DIRECTIONS = 16;

export function placePointLabels({ data, layout, widthOf }: Draft, { labels, plot }: Drawn): void {
  const named = labels.filter(({ point }) => point);
  const markerPx = (trace: number): number => Number(data[trace].marker?.size) || USUAL_MARKER_PX;
  const markers = named.map(({ point }) =>
    boxAround(point!.x, point!.y, markerPx(point!.trace), markerPx(point!.trace)),
  );
  const joined = named.map(({ point }) => point!).filter(({ trace }) => data[trace].mode?.includes("lines"));
  const curves = joined.flatMap((to, k) => (joined[k - 1]?.trace === to.trace ? dotsBetween(joined[k - 1], to) : []));
  const taken = [...labels.filter(({ point }) => !point).map(({ box }) => box), ...curves];
  const isClear = (box: Box, others: readonly Box[]): boolean => !others.some((other) => areNear(box, other, 1));
  const crowded = named.filter(({ box, clip }, k) => {
    const coversMarker = markers.some((marker, other) => other !== k && areNear(box, marker, -2));
    const stays = isInside(box, clip) && isClear(box, taken) && !coversMarker;
    if (stays) taken.push(box);
    return !stays;
  });
  for (const { box, text, index, point } of crowded) {
    const { trace, x, y } = point!;
    const isFree = (place: Box): boolean => isInside(place, plot) && isClear(place, taken) && isClear(place, markers);
    // On two lines, a name may find room nearer to its point.
    const fontPx = data[trace].textfont?.size ?? layout.font.size;
    const widening = widthOfBox(box) / textWidthPx(text, fontPx, widthOf);
    const shapes = [text, wrappedAtWords(text, 0.7 * widthOfBox(box), fontPx, widthOf)].map((shown) => ({
      text: shown,
      width: widening * textWidthPx(shown, fontPx, widthOf),
      height: textHeightPx(shown, fontPx) + 2,
    }));
    const place = nearestPlace(x, y, shapes, widthOfBox(plot), isFree);
    taken.push(place ?? box);
    if (!place || !Array.isArray(data[trace].text)) continue;
    data[trace].text[index!] = "";
    (layout.annotations ??= []).push({
      text: place.text,
      font: data[trace].textfont,
      ...{ xref: "paper", x: (x - plot.left) / widthOfBox(plot), ax: (place.left + place.right) / 2 - x },
      ...{ yref: "paper", y: (plot.bottom - y) / heightOfBox(plot), ay: (place.top + place.bottom) / 2 - y },
      ...{ xanchor: "center", yanchor: "middle", borderpad: 0, borderwidth: 0 },
      ...{ arrowhead: 0, arrowwidth: 0.7, arrowcolor: COLORS.ink, standoff: markerPx(trace) / 2 },
    });
  }
}

/** Searches ever wider rings round a point for a free place for the text, in any of its shapes. */
function nearestPlace(
  x: number,
  y: number,
  shapes: readonly { text: string; width: number; height: number }[],
  reachPx: number,
  isFree: (place: Box) => boolean,
): (Box & { text: string }) | undefined {
  for (let radius = USUAL_MARKER_PX; radius < reachPx; radius += STEP_PX) {
    for (const { text, width, height } of shapes) {
      for (let k = 0; k < DIRECTIONS; k++) {
        const angle = (2 * Math.PI * k) / DIRECTIONS;
        const [across, down] = [Math.cos(angle) * (radius + width / 2), Math.sin(angle) * (radius + height / 2)];
        const place = boxAround(x + across, y + down, width, height);
        if (isFree(place)) return { ...place, text };
      }
    }
  }
  return undefined;
}

/** A line as boxes of no size, so near to each other that no text fits between them. */
function dotsBetween(from: { x: number; y: number }, to: { x: number; y: number }): Box[] {
  const count = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / STEP_PX);
  return Array.from({ length: count }, (_, k) =>
    boxAround(from.x + ((to.x - from.x) * k) / count, from.y + ((to.y - from.y) * k) / count, 0, 0),
  );
}

function boxAround(x: number, y: number, width: number, height: number): Box {
  return { left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 };
}
