import { drawFigure, type PlotlyLibrary } from "../../pages/browser/draw";
import type { Attributes, Figure } from "../../plots/figure";
import { html } from "./dom";
import type { Store } from "./store";

declare const Plotly: PlotlyLibrary;

/** A plot takes longer to draw than a small problem takes to solve, so plots wait for the changes to slow down. */
const REDRAW_AFTER_MS = 140;
const CLEAR = "rgba(0,0,0,0)";

/** One of the library's plots, kept up to date. It is hidden while `figureOf` gives none. */
export function chart(store: Store, label: string, figureOf: () => Figure | undefined): HTMLElement {
  const element = html("div", { class: "chart", role: "img", "aria-label": label });
  let isDue = false;
  const draw = (): void => {
    isDue = false;
    const figure = figureOf();
    element.hidden = !figure;
    if (!figure) return;
    if (element.clientWidth === 0) return redrawOnceShown();
    const layout: Attributes = {
      ...figure.layout,
      width: element.clientWidth,
      font: { ...figure.layout.font, size: 12 },
      paper_bgcolor: CLEAR,
      plot_bgcolor: CLEAR,
      dragmode: false,
    };
    const config = { displayModeBar: false, responsive: false };
    void drawFigure(Plotly, element, { data: figure.data, layout }, { dark: store.dark, config });
  };
  const redraw = (): void => {
    if (!isDue) setTimeout(draw, REDRAW_AFTER_MS);
    isDue = true;
  };
  // JupyterLab hides a cell that is out of view, and no observer is told when it comes back at its old size.
  const redrawOnceShown = (): void => {
    isDue = true;
    setTimeout(() => (element.clientWidth === 0 ? redrawOnceShown() : draw()), REDRAW_AFTER_MS);
  };
  store.on(["solved", "plan", "followed", "theme"], redraw);
  new ResizeObserver(redraw).observe(element);
  return element;
}
