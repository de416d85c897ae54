// What users wrote and stored with each release keeps working. These tests stay for good: add to them, never loosen them.
// To hold a new release, write its files with a make.sh in test/fixtures/release-COMMIT, write a program that uses what it
// added as release-COMMIT.mts, and give it an entry in RELEASES.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import ts from "typescript";
import { READABLE_FORMATS, UNCHANGED, upgradedSource } from "../../dist/explorer/data.js";
import { unpack } from "../../dist/explorer/pack.js";
import * as library from "../../dist/index.js";
import { problemIn } from "../explorer/support.mjs";
import { COMMAND, ROOT, run, scratchDir } from "../system/support/project.mjs";

const READING = "--columns id=MMSI --date-order day-first --time-zone UTC --encoding utf-8 --max-speed 60";
const SPAN = "--start 2024-06-03T08:00Z --end 2024-06-03T09:00Z";
const DEMAND = "--demand 1MB --slot 5min --subcarriers 2";

/**
 * By release: the scenario of each stored problem, the problem of each stored result, the stored problem that each
 * explorer's data starts from, and commands that give values to the flags which the release added.
 */
const RELEASES = {
  "12c15c6": {
    problems: { problem: "scenario.yaml" },
    results: { result: "problem" },
    explorers: {},
    commands: [
      `tracks ais.csv ${READING} ${SPAN} --near 57.7356,10.63,50 --area 57,10,59,12`,
      `solve ais.csv --station 57.7356,10.63 ${READING} ${SPAN} ${DEMAND} --time-limit 60 --gap 1% --force`,
      `solve gains.mat ${DEMAND} --holds gain --variable beta --axes from,to,slot --bandwidth 2MHz --noise=-91dBm --method cellular --whole-slots`,
      "verify problem result --decimal .",
      "replay scenario.yaml --policy margin --margin 1 --spare 5% --seed 2 --trials 1 --no-oracle --fading rayleigh --shadowing 1 --out r --force",
      "run experiment.yaml --out shards --shard 1/1 --workers 1",
      "merge experiment.yaml --out shards --no-images --force",
      "bundle shards --out shards.zip --force",
      "slurm experiment.yaml --out cluster --shards 2 --workers 1 --no-submit --no-images --force -- --time=5",
    ],
  },
  "86f5860": {
    problems: { "problem-1": "version-1.yaml", "problem-2": "version-2.yaml", network: "network.yaml" },
    results: { result: "problem-2", "network-result": "network" },
    explorers: {
      "version-1.yaml": "problem-1",
      "version-2.yaml": "problem-2",
      "network.yaml": "network",
      network: "network",
    },
    commands: [
      "channel ../12c15c6/ais.csv --station 57.7356,10.63 --model two-ray --land none --accept-loss --units-per-degree 1 --out tracked",
      "solve problem-2 --method three-step --window 3 --lower-relay-power --seed 2",
      "replay problem-2 --policy lyapunov --penalty-weight 2 --trials 1 --no-oracle --out online",
      "coverage network.yaml --around 10km --cells 4 --force",
      "sites network.yaml --site West=56,5.9 --along 56,6.05 --along 56.1,6.05 --count 2 --move Mast --add --time-limit 60 --gap 5% --force",
      "explore network --out page.html --title A --note B --controls demand,relaying --force",
    ],
  },
};

const MAY_DIFFER = ["notes", "credit", "seconds", "solveSeconds"];

const folderOf = (release) => join(ROOT, "test", "fixtures", `release-${release}`);
const textOf = (...path) => readFileSync(join(...path), "utf8");
const jsonOf = (...path) => JSON.parse(textOf(...path));

/** A user's project with a copy of each release's files, in a folder named after it. */
function usersProject() {
  const dir = scratchDir();
  for (const release of Object.keys(RELEASES)) cpSync(folderOf(release), join(dir, release), { recursive: true });
  mkdirSync(join(dir, "node_modules"));
  symlinkSync(ROOT, join(dir, "node_modules", "sealane"), "junction");
  return dir;
}

async function sealane(cwd, line) {
  const { status, output } = await run(process.execPath, [COMMAND, ...line.split(" ")], { cwd });
  assert.equal(status, 0, `sealane ${line}\n${output}`);
  return output;
}

/** Every key of the stored value is still there, with the same value. Prose and times may differ. */
function assertHolds(actual, stored, place = "") {
  if (typeof stored === "number" && !Object.is(actual, stored))
    return assert.ok(Math.abs(actual - stored) <= 1e-9 * Math.abs(stored), `${place}: ${actual} is not ${stored}`);
  if (typeof stored !== "object" || stored === null) return assert.equal(actual, stored, place);
  for (const key of Object.keys(stored).filter((name) => !MAY_DIFFER.includes(name))) {
    assertHolds(actual?.[key], stored[key], `${place}.${key}`);
  }
}

test("each release's program still compiles and runs, and no exported name is gone", async () => {
  const dir = usersProject();
  const files = Object.keys(RELEASES).map((release) => {
    cpSync(join(import.meta.dirname, `release-${release}.mts`), join(dir, release, "program.mts"));
    return join(dir, release, "program.mts");
  });
  // Each release holds the names of those before it, so the newest list serves for all.
  const names = jsonOf(folderOf(Object.keys(RELEASES).at(-1)), "names.json");
  const [plots, others] = [true, false].map((isPlot) => names.filter((name) => name.includes(".") === isPlot));
  writeFileSync(join(dir, "names.mts"), `import { ${others} } from "sealane";\nexport const all = [${plots}];`);
  const options = {
    strict: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node16,
    typeRoots: [join(ROOT, "node_modules", "@types")],
    types: ["node"],
  };
  const compiled = ts.createProgram([...files, join(dir, "names.mts")], options);
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => dir, getNewLine: () => "\n" };
  assert.equal(ts.formatDiagnostics(ts.getPreEmitDiagnostics(compiled), host), "");
  compiled.emit();
  for (const release of Object.keys(RELEASES)) {
    const { status, output } = await run(process.execPath, ["program.mjs"], { cwd: join(dir, release) });
    assert.equal(status, 0, `${release}\n${output}`);
  }
});

test("every flag of every release is still offered", async () => {
  const lists = Object.keys(RELEASES).map((release) => jsonOf(folderOf(release), "flags.json"));
  for (const command of new Set(lists.flatMap(Object.keys))) {
    const help = await sealane(ROOT, `${command} --help`);
    const flags = lists.flatMap((list) => list[command]?.match(/\S+/g) ?? []);
    assert.deepEqual(
      flags.filter((flag) => !new RegExp(`^  ${flag}\\s`, "m").test(help)),
      [],
      command,
    );
  }
});

for (const [release, { problems, results, explorers, commands }] of Object.entries(RELEASES)) {
  const stored = folderOf(release);
  const load = (name) => library.loadProblem(join(stored, name));
  const rowCount = (...path) =>
    textOf(stored, ...path)
      .trim()
      .split("\n").length - 1;

  test(`${release}: stored problems open whole, and their scenarios still give the same numbers`, async () => {
    for (const [folder, scenario] of Object.entries(problems)) {
      const [problem, header] = [await load(folder), jsonOf(stored, folder, "problem.json")];
      const links = { count: rowCount(folder, "links.csv") };
      // A file spells out the defaults that a problem in memory leaves out.
      const stations = problem.stations.map((station) => ({ kind: "station", ...station }));
      const ships = problem.ships.map((ship) => ({ kind: "ship", uploadBits: 0, uploadSlot: 0, ...ship }));
      assertHolds(
        { ...problem, stations, ships },
        { ...header, format: undefined, links, positions: undefined },
        folder,
      );
      assert.deepEqual(problem.notes, header.notes);
      if (existsSync(join(stored, folder, "positions.json"))) {
        const { plane, channel, coast } = jsonOf(stored, folder, "positions.json");
        assertHolds(problem.geometry, { plane, channel, ...(coast && { coast }) }, `${folder}/positions.json`);
      }
      const numbersOf = ({ links, geometry, ships }) => [
        links.rateBps,
        geometry.latDeg,
        ships.map((ship) => ship.demandBits),
      ];
      assert.deepEqual(numbersOf(await load(scenario)), numbersOf(problem), scenario);
    }
  });

  test(`${release}: stored results and sweeps open whole`, async () => {
    for (const [folder, problemFolder] of Object.entries(results)) {
      const problem = await load(problemFolder);
      const { feasible, energyJ } = library.verify(problem, await library.loadSchedule(join(stored, folder), problem));
      assert.deepEqual([feasible, energyJ], [true, jsonOf(stored, folder, "summary.json").energyJ], folder);
    }
    const { rows, timings, figures } = await library.loadResults(join(stored, "sweep"));
    assert.deepEqual([rows.length, timings.length, Object.keys(figures)], [4, 4, ["energy"]]);
    const [header, ...lines] = textOf(stored, "sweep/results.csv")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    assert.deepEqual(
      rows.map((row) => row.energyJ),
      lines.map((cells) => Number(cells[header.indexOf("energyJ")])),
    );
  });

  test(`${release}: the commands that wrote the stored files replace them as their own, with the same numbers`, async () => {
    const dir = join(usersProject(), release);
    for (const [, line] of textOf(stored, "make.sh").matchAll(/^sealane ([^#\n]+)$/gm)) await sealane(dir, line);
    for (const name of readdirSync(stored, { recursive: true })) {
      if (/(problem|positions|summary)\.json$/.test(name)) assertHolds(jsonOf(dir, name), jsonOf(stored, name), name);
      if (/(links|positions|schedule)\.csv$/.test(name)) assert.equal(textOf(dir, name), textOf(stored, name), name);
    }
    const variables = (folder) => new Set(textOf(folder, "model/model.lp").match(/\b[xy][a-z]?(_\w+){3,}\b/g));
    assert.ok(variables(stored).size > 0);
    assert.deepEqual(variables(dir), variables(stored));
    assertHolds(
      (await library.loadResults(join(dir, "sweep"))).rows,
      (await library.loadResults(join(stored, "sweep"))).rows,
    );
    await sealane(dir, "rerun bundle/sweep.zip --out rerun --allow-code --tolerance 1e-9 --workers 1 --no-images");
  });

  test(`${release}: its flags take the values that they took`, async () => {
    const dir = join(usersProject(), release);
    for (const line of commands) await sealane(dir, line);
  });

  for (const [source, problemFolder] of Object.entries(explorers)) {
    test(`${release}: the explorer that a notebook stored for ${source} still opens on the same problem`, async () => {
      const data = jsonOf(stored, "explorer", `${source}.json`);
      assert.ok(READABLE_FORMATS.includes(data.format));
      const [opened, problem] = [
        problemIn(upgradedSource(await unpack(data.source)), UNCHANGED),
        await load(problemFolder),
      ];
      const numbersOf = ({ links, ships }) => [links.count, links.rateBps, ships.map((ship) => ship.demandBits)];
      assertHolds(numbersOf(opened), numbersOf(problem), source);
    });
  }

  if (existsSync(join(stored, "environment.json"))) {
    test(`${release}: its Python package gets the same replies from the environment`, async (t) => {
      const server = spawn(process.execPath, [COMMAND, "environment"], {
        cwd: stored,
        stdio: ["pipe", "pipe", "inherit"],
      });
      t.after(() => server.stdin.end());
      const replies = createInterface({ input: server.stdout })[Symbol.asyncIterator]();
      for (const { request, reply } of jsonOf(stored, "environment.json")) {
        server.stdin.write(`${JSON.stringify(request)}\n`);
        assertHolds(JSON.parse((await replies.next()).value), reply, JSON.stringify(request));
      }
    });
  }
}

test("a seed still draws the same late, stray and silent ships", async () => {
  const uncertainty = { fading: "rician", delay: "5 min", pace: "5%", offLane: "500 m", dropout: { probability: 0.5 } };
  const { energyJ } = await library.replay(join(folderOf("12c15c6"), "scenario.yaml"), {
    policy: "replan",
    method: "three-step",
    trials: 3,
    uncertainty,
  });
  assertHolds(energyJ, 15766.802605500321);
});
