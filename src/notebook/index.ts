export { toDataFrame } from "./data-frame";
export { exportNotebook, type ExportOptions } from "./export/export-notebook";
export { replay, rerunBundle, runExperiment, solve } from "./long-work";
export { show, type ShowOptions } from "./show";
export { initWorkspace } from "./workspace";
