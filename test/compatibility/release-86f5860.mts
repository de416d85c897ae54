// A user's program against release 86f5860, with the public names and options that it added. It is never edited to suit
// a change. It runs in a copy of that release's stored files. The numbers are those that the release gave.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import * as s from "sealane";

const near = (actual: number | undefined, expected: number): void =>
  assert.ok(Math.abs(actual! / expected - 1) < 1e-9, `${actual} is not ${expected}`);
const totalRateBps = ({ links }: s.Problem): number => links.rateBps.reduce((sum, rateBps) => sum + rateBps, 0);

// Each version of a scenario keeps its defaults. One that names no version is of version 1.
const first: s.Scenario = await s.readScenario("version-1.yaml");
const second: s.Scenario = { ...first, format: "sealane-scenario/2" };
near(totalRateBps(await s.buildProblem(first)), 256358502.91048566);
near(totalRateBps(await s.buildProblem({ ...first, format: undefined })), 256358502.91048566);
const problem = await s.buildProblem(second);
near(totalRateBps(problem), 200498776.99328977);
near(
  totalRateBps(await s.buildProblem({ ...second, channel: { fading: "rayleigh", rate: "slot-average" } })),
  158633219.8953243,
);
near(
  totalRateBps(await s.buildProblem({ ...second, channel: { model: "p1812", timePercent: 10 } })),
  226066852.35436767,
);

// Land and orbits
const profile: s.ProfilePoint[] = [0, 2500, 5000, 7500, 10_000].map((distanceM) =>
  distanceM === 5000
    ? { distanceM, groundM: 80, clutterM: 15, zone: "coast" }
    : { distanceM, groundM: 0, clutterM: 0, zone: "sea" },
);
const path: s.P1812Path = {
  frequencyHz: 1.9e9,
  timePercent: 50,
  txHeightM: 100,
  rxHeightM: 20,
  polarization: "horizontal",
  txPosition: [51, 1],
  rxPosition: [51.09, 1],
  txToCoastM: 0,
  rxToCoastM: 0,
  deltaN: 45,
  n0: 325,
  profile,
};
near(s.p1812LossDb(path), 149.0576805870159);
near(s.landLossDb(path), 31.100145628754596);
const ownModel: s.PathLossModel = (link: s.LinkPath) => 40 + 20 * Math.log10(link.distanceM) + s.landLossDb(link);
near(totalRateBps(await s.buildProblem({ ...second, channel: { model: ownModel } })), 164808676.7100824);
near(
  (await s.satelliteView({ longitude: "25 deg", position: [56, 6], height: "20 m" })).elevationDeg,
  24.00524757358654,
);

// Bands, uploads and edits
const network = await s.loadProblem("network");
const band: s.Band = network.bands![0];
const link: s.BandLinkRow = { slot: 0, from: "Survey", to: "Mast", rateBps: 1e6, band: band.id };
assert.equal(s.createProblem({ ...network, geometry: undefined, links: [link] }).links.count, 1);
const directions: (s.Direction | undefined)[] = (await s.loadSchedule("network-result", network)).map(
  (row) => row.direction,
);
assert.ok(directions.includes("up") && directions.includes("down"));
const edits: s.ProblemEdits = {
  ships: (ship) => ship.kind !== "aircraft",
  stations: ["Mast"],
  demandBits: { Trawler: 1e8 },
  uploadBits: 0,
  subcarriers: { low: 1 },
  relays: false,
  window: { firstSlot: 1, slots: 3 },
};
near((await s.solve(s.editProblem(network, edits), { method: "cellular" })).energyJ, 375.5365752939453);

// Solving
near((await s.solve(problem, { method: "progressive" })).energyJ, 34345.51981066388);
near(
  (await s.solve(problem, { method: "three-step", windowSlots: 3, lowerRelayPower: false })).energyJ,
  36732.95985677504,
);
const found: s.Schedule[] = [];
const joint = await s.solve(problem, { seed: 2, onSchedule: (schedule) => void found.push(schedule) });
assert.ok(found.length > 0 && s.verify(problem, joint.schedule).feasible);
const notes: readonly string[] | undefined = problem.notes;
assert.ok(notes!.length > 0 && notes!.every((note) => typeof note === "string"));

// Online policies and the environment
const fromShore: s.OnlinePolicy = ({ links }: s.Observation): s.Action =>
  links.filter(({ from }) => from === "Dover").map(({ from, to }) => ({ from, to, eta: 0.5, mostBits: 1e9 }));
const trial = { trials: 1, seed: 2, oracle: false };
near((await s.replay(second, { ...trial, policy: fromShore, trim: true })).energyJ, 33963.08998002074);
near((await s.replay(second, { ...trial, policy: "lyapunov", penaltyWeight: 2 })).energyJ, 34003.287787583475);
const environmentOptions: s.EnvironmentOptions = {
  seed: 2,
  trim: true,
  oracle: false,
  reward: (slot) => -slot.energyJ,
};
const environment: s.Environment = await s.createEnvironment(second, environmentOptions);
const { observation } = await environment.reset({ seed: 2 });
const transition: s.Transition = await environment.step(await fromShore(observation, environment.forecast));
const info: s.EpisodeInfo = transition.info;
near(info.energyJ, 4810.1241362471155);
assert.deepEqual([transition.reward, transition.terminated, transition.truncated], [-info.energyJ, false, false]);

// Siting
const coverageOptions: s.CoverageOptions = { around: "20 km", cells: 6, load: {} };
const covered: s.Coverage = await s.coverage(second, coverageOptions);
near(Math.max(...covered.rateBps.flat().filter(Number.isFinite)), 13402810.735447317);
const siteOptions: s.SiteOptions = {
  sites: [{ id: "Deal", position: [51.22, 1.405] }],
  along: [
    [51.1, 1.27],
    [51.15, 1.38],
  ],
  count: 2,
  move: "Dover",
  add: true,
  solve: { method: "cellular" },
  onSite: () => {},
};
const ranking: s.SiteRanking = await s.rankSites(second, siteOptions);
const best: s.RankedSite = ranking.sites[0];
near(best.energyJ, 20042.271842127288);

// Tables, figures and the explorer
const rows = [
  { ships: 1, method: "a", energyJ: 2 },
  { ships: 1, method: "b", energyJ: 3 },
];
const pivotOptions: s.PivotOptions = { rows: "ships", columns: "method", values: "energyJ", aggregate: "sum" };
assert.deepEqual(s.pivot(rows, pivotOptions).values, [[1, 2, 3]]);
const frameOptions: s.PlotFrameOptions = { x: "ships", y: "energyJ", by: "method", kind: "scatter" };
const figures: s.Figure[] = [s.plotFrame(rows, frameOptions), s.plots.coverage(covered), s.plots.sites(ranking)];
assert.ok(figures.every((figure) => figure.data.length > 0));
const latex = s.latexTable(rows, {
  columns: ["energyJ"],
  labels: { energyJ: "$E$" },
  caption: "A",
  label: "b",
  digits: 3,
});
assert.match(latex, /\\toprule/);
const controls: s.ControlName[] = ["demand", "subcarriers", "stationPower", "shipPower", "mastHeight"];
controls.push("channel", "land", "relaying", "stations");
const [source, exploreOptions]: [s.ExploreSource, s.ExploreOptions] = [second, { title: "A", notes: ["B"], controls }];
const assumed: readonly string[] = await s.saveExplorer(source, "page.html", { ...exploreOptions, force: false });
assert.ok(existsSync("page.html") && assumed.every((note) => typeof note === "string"));
await assert.rejects(s.explore(source, exploreOptions), /draws in a notebook/);
