export { toDataFrame } from "./data-frame";
export { exportNotebook, type ExportOptions } from "./export/export-notebook";
export { show, type ShowOptions } from "./show";
export { solve } from "./solve";
export { initWorkspace } from "./workspace";
