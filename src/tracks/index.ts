export { tracksAsCsv } from "./csv";
export { loadTracks, type LoadedTracks } from "./load-tracks";
export type { TrackOptions } from "./options";
export { describeReport, type TrackReport } from "./report";
export { positionAt, type Track } from "./track";
