import type { Attributes, Figure } from "../figure";
import { CELL } from "../parts";
import { isMaths, labelText } from "../text";
import { axis, colorBar, COLORS, SEQUENTIAL } from "../theme";
import { isPartial, type HeatmapCell, type HeatmapData, type SweepAxis } from "./data";
import { axisTitle, frame, type Medium } from "./medium";
import { ticksOf } from "./ticks";

/** Past this share of the colour scale, white text reads better than black. */
const DARK_FROM = 0.55;

/** One panel under another. Each cell prints its mean and interval, unless an image has no room for them. */
export function sweepHeatmap({ title, x, y, panels }: HeatmapData, medium: Medium): Figure {
  const [columns, rows] = [x.steps ?? [], y.steps ?? []];
  const all = panels.flatMap(({ cells }) => cells);
  const zmin = all.reduce((least, { mean = 0 }) => Math.min(least, mean), 0);
  const zmax = all.reduce((most, { mean = 0 }) => Math.max(most, mean), 0) || 1;

  const mostLines = all.reduce((most, cell) => Math.max(most, 1 + shortfallLines(cell).length), 1);
  const rowPx = Math.max(1.8, 1.2 * mostLines) * medium.fontPx;
  const headingPx = panels[0].title === undefined ? 0 : 1.8 * medium.fontPx;
  const bodyPx = panels.length * (headingPx + rows.length * rowPx);
  const layout = frame(medium, 1.8 * medium.fontPx, bodyPx);
  const note = (text: string, place: Attributes): Attributes => ({ text, showarrow: false, ...place });
  const heading = { xref: "paper", x: 0.5, yref: "paper", yanchor: "bottom" };
  const label = labelText(title);
  const annotations = [note(isMaths(label) ? label : `<b>${label}</b>`, { ...heading, y: 1 })];
  const cellAxis = (side: SweepAxis, hasTitle: boolean): Attributes =>
    axis("", {
      ...axisTitle(hasTitle ? labelText(side.title) : "", medium),
      ...ticksOf(side, []),
      showgrid: false,
      showline: false,
      ticklen: 2,
    });

  const data = panels.map((panel, k): Attributes => {
    const suffix = k === 0 ? "" : k + 1;
    const top = 1 - k / panels.length - headingPx / bodyPx;
    const domain = [Math.max(0, 1 - (k + 1) / panels.length), top];
    layout[`yaxis${suffix}`] = { ...cellAxis(y, k === panels.length >> 1), domain };
    layout.xaxis = { ...cellAxis(x, true), anchor: `y${suffix}` };
    if (panel.title !== undefined) annotations.push(note(labelText(panel.title), { ...heading, y: top }));
    const z = rows.map(() => columns.map((): number | null => null));
    for (const cell of panel.cells) {
      const { column, row, mean } = cell;
      z[row][column] = mean ?? null;
      const isDark = ((mean ?? zmin) - zmin) / (zmax - zmin) > DARK_FROM;
      const font = { size: medium.smallFontPx, color: isDark ? "#FFFFFF" : COLORS.ink };
      const place = { xref: "x", x: column, yref: `y${suffix}`, y: row };
      annotations.push(note(cellText(cell, Math.max(zmax, -zmin)), { ...place, font, name: CELL + cellMarks(cell) }));
    }
    const shading = { zmin, zmax, colorscale: SEQUENTIAL, showscale: false, colorbar: colorBar("") };
    return { type: "heatmap", z, yaxis: `y${suffix}`, ...shading, xgap: 1, ygap: 1, hoverinfo: "z" };
  });
  return { data, layout: { ...layout, annotations } };
}

/** Why a mean lacks runs. A failure of the baseline must not read as one of the method. */
function shortfallLines(cell: HeatmapCell): string[] {
  const { averaged, runs, solved, baselineFailed } = cell;
  if (!isPartial(cell)) return [];
  const lines = [
    ...(solved < runs ? [`${solved}/${runs} solved`] : []),
    ...(baselineFailed ? ["baseline", `failed ${baselineFailed}/${runs}`] : []),
  ];
  // A run can have a schedule and lack the measure, as one with no relay lacks a fairness.
  return baselineFailed || averaged === solved ? lines : [...lines, `${averaged}/${runs} values`];
}

/** What a shade cannot say. */
function cellMarks(cell: HeatmapCell): string {
  return [isPartial(cell) && `${cell.averaged}/${cell.runs}`, cell.isMarked && "†"].filter(Boolean).join(" ");
}

function cellText(cell: HeatmapCell, largest: number): string {
  const { mean, low, high, isMarked } = cell;
  const count = shortfallLines(cell);
  if (mean === undefined) return count.join("<br>");
  const decimals = Math.abs(mean) >= 10 ? 0 : Math.min(8, Math.max(1, 1 - Math.floor(Math.log10(largest))));
  const text = (value: number): string => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
  const interval = low === undefined || high === undefined ? "" : ` ± ${text(Math.max(high - mean, mean - low))}`;
  return [text(mean) + interval + (isMarked ? " †" : ""), ...count].join("<br>");
}
