/// <reference lib="dom" />
// Runs in the page that draws images. The build bundles it, and the drawing process calls `drawImage`.
import type { Attributes } from "../../plots/figure";
import { fitFigure } from "../../plots/fit/fit";
import type { Job, PageDrawing } from "../images/job";
import { surfaceOf } from "./surface";

declare const Plotly: Attributes;

async function drawImage({ figureJson, size, formats, scale }: Job): Promise<PageDrawing> {
  const element = document.body.appendChild(document.createElement("div"));
  element.style.cssText = "position: absolute; left: 0; top: 0";
  try {
    const { heightPx, faults } = await fitFigure(JSON.parse(figureJson), size, surfaceOf(Plotly, element));
    // Plotly.toImage would draw the figure once more, and the image would not be the one that was measured.
    const svg: string = Plotly.Snapshot.toSVG(element, "svg");
    const canvas = document.createElement("canvas");
    const asPng = { svg, canvas, format: "png", width: size.widthPx, height: heightPx, scale, promise: true };
    const png: string | undefined = formats.includes("png") ? await Plotly.Snapshot.svgToImg(asPng) : undefined;
    return { svg, pngBase64: png?.slice(png.indexOf(",") + 1), heightPx, faults };
  } finally {
    Plotly.purge(element);
    element.remove();
  }
}

Object.assign(window, { drawImage });
