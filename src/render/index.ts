export { type ImageOptions, saveFigure } from "./render";
