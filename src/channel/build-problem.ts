import { checkProblemSize } from "../model/limits";
import type { Problem } from "../model/problem";
import type { Track } from "../tracks/track";
import { withDemands } from "./demand";
import { describeVoyage } from "./describe";
import { coverageOf } from "./fleet/coverage";
import { fitOut } from "./fleet/fit-out";
import { generatedTracks } from "./fleet/generated";
import { laneFinder } from "./fleet/lanes";
import { listedTracks } from "./fleet/listed";
import { readRecording } from "./fleet/recorded";
import { FOR_EVER_MS } from "./fleet/route";
import { selectShips } from "./fleet/selection";
import { swingWarning } from "./links/swing";
import { voyageProblem } from "./links/voyage-problem";
import { channelOf, radioOf, stationsOf } from "./scenario/equipment";
import { checkScenario } from "./scenario/read-scenario";
import type { Scenario } from "./scenario/scenario";
import type { Settings } from "./scenario/schema";
import { givenEndOf, startOf, timelineOf } from "./scenario/timeline";
import type { Voyage } from "./voyage";

const DEFAULT_DURATION_MS = 4 * 3_600_000;

/** From ships and radios to a channel dataset with demands. Its `notes` give every choice made on the way. */
export async function buildProblem(scenario: Scenario): Promise<Problem> {
  return voyageProblem(await resolveScenario(scenario));
}

/** Makes every choice that the scenario leaves open: the span of time, the ships, their tracks and their demands. */
export async function resolveScenario(scenario: Scenario): Promise<Voyage> {
  const settings = await checkScenario(scenario);
  const [radio, channel, stations] = [radioOf(settings), channelOf(settings), stationsOf(settings)];
  const file = settings.placeOf([]).replace(/, line \d+$/, "");
  checkProblemSize({ stations: stations.length }, settings.placeOf(["stations"]));
  const findLane = laneFinder(settings);
  const coverage = coverageOf(settings, stations);
  const recording = settings.tracks && (await readRecording(settings, coverage));

  const startMs = recording?.startMs ?? startOf(settings);
  const listed = listedTracks(settings, findLane, startMs);
  const endMs = recording?.endMs ?? givenEndOf(settings, startMs) ?? defaultEndOf(settings, listed, startMs);
  const timeline = timelineOf(settings, startMs, endMs);

  const selection = recording && selectShips(settings, recording.tracks, coverage, timeline, radio.subcarriers);
  const count = listed.length + (selection?.tracks.length ?? 0) + (settings.traffic?.ships ?? 0);
  if (count === 0 && !settings.ships?.length)
    settings.fail([], 'There are no ships. Add "ships", "traffic" or "tracks".');
  checkProblemSize({ ships: count, slots: timeline.slots }, file);
  const tracks = [...listed, ...generatedTracks(settings, findLane, timeline), ...(selection?.tracks ?? [])];
  const ships = fitOut(settings, tracks, stations, timeline);

  const choices = selection ? [...recording.notes, selection.note] : [];
  const voyage = withDemands(settings, { ...timeline, radio, channel, stations, ships, file, notes: choices });
  return { ...voyage, notes: [...describeVoyage(voyage), ...voyage.notes, swingWarning(voyage) ?? []].flat() };
}

/** When the last listed ship arrives. */
function defaultEndOf({ traffic }: Settings, listed: readonly Track[], startMs: number): number {
  const arrivalsMs = listed
    .map(({ timeMs }) => timeMs[timeMs.length - 1])
    .filter((timeMs) => timeMs < startMs + FOR_EVER_MS);
  const lastMs = arrivalsMs.reduce((a, b) => Math.max(a, b), startMs + 1000 * (traffic?.period ?? 0));
  return lastMs > startMs ? lastMs : startMs + DEFAULT_DURATION_MS;
}
