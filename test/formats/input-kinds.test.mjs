import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { readScenario } from "../../dist/scenario/index.js";
import { loadProblem } from "../../dist/formats/index.js";
import { assertRefused, folderWith, HEADER, LINKS, problemFile, ROOT, textOf } from "./support.mjs";

const STRAIT = join(ROOT, "data/strait.yaml");
const TRACKS = ["mmsi,time,lat,lon"]
  .concat([0, 1, 2, 3].map((k) => `007,2020-06-30T00:${k}0:00Z,50.0${k},1.1`))
  .join("\n");
const fileOf = (content, name = "input") => join(folderWith({ [name]: content, "links.csv": LINKS }), name);

test("each kind of input is known by its content, not its name", async () => {
  assert.equal((await loadProblem(fileOf(HEADER))).links.count, 8);
  assert.equal((await loadProblem(fileOf(JSON.stringify(HEADER), "problem.csv"))).links.count, 8);
  const strait = await loadProblem(await readScenario(STRAIT));
  const commented = `# the rate from shore to ship in each slot\n${textOf(STRAIT)}`;
  assert.deepEqual((await loadProblem(fileOf(commented))).links, strait.links);
  const tracked = await loadProblem(fileOf(TRACKS, "tracks.json"), { station: "50,1" });
  assert.equal(tracked.ships[0].id, "007");
});

test("a track file takes its span, slot, subcarriers and demand from the options", async () => {
  const span = { start: "2020-06-30T00:10Z", end: "2020-06-30T00:20Z" };
  const options = { station: [50, 1], ...span, slot: "2 min", subcarriers: 4, demand: "1 MB" };
  const { slots, slotSeconds, subcarriers, ships } = await loadProblem(fileOf(TRACKS), options);
  assert.deepEqual([slots, slotSeconds, subcarriers, ships[0].demandBits], [5, 120, 4, 8e6]);
});

test("the wrong kind of file, or an option that would do nothing, is named", async () => {
  await assertRefused(loadProblem(fileOf(TRACKS)), /--station LAT,LON/);
  await assertRefused(loadProblem(fileOf(TRACKS), { demand: "1 MB" }), /A track file needs/);
  await assertRefused(
    loadProblem(problemFile(), { station: "50,1" }),
    /"station" is for a track file, but this is a problem/,
  );
  await assertRefused(loadProblem(fileOf(TRACKS), { staton: "50,1" }), /Did you mean "station"/);
  await assertRefused(loadProblem(fileOf({ format: "sealane-result/1" })), /"sealane-result\/1" file/);
  await assertRefused(loadProblem(fileOf("slot,from,to,eta,rate_bps\n0,BS,Far,1,1\n")), /This is a schedule/);
  await assertRefused(loadProblem(problemFile().replace("problem.json", "links.csv")), /give .*problem.json instead/);
  await assertRefused(loadProblem(fileOf(`${LINKS}0,near,Far,1\n`), { demand: 1 }), /"near" and "Near" look like one/);
  await assertRefused(loadProblem(fileOf("")), /empty/);
  await assertRefused(loadProblem(fileOf("Dear reviewer")), /no problem file, scenario, track file/);
  await assertRefused(loadProblem(join(ROOT, "nothing.json")), /nothing.json: No such file/);
});
