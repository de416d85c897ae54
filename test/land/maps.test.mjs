import assert from "node:assert/strict";
import { test } from "node:test";
import { plots } from "../../dist/plots/index.js";
import { buildProblem } from "../../dist/scenario/index.js";
import { solve } from "../../dist/schedulers/index.js";
import { anchorage } from "./support.mjs";

const trace = (figure, name) => figure.data.find((layer) => layer.name === name);

test("a map has its land and credit, in under 100 kB even for Norway", async () => {
  for (const [south, west, north, east] of [
    [40.4, -74.3, 40.8, -73.7],
    [60, 4.5, 60.8, 5.5],
    [58, 4, 64, 9],
  ]) {
    const problem = await buildProblem(
      anchorage(
        {},
        {
          stations: [{ position: [south, west] }, { position: [north, east] }],
          ships: [{ id: "A", position: [south, west] }],
        },
      ),
    );
    const figure = plots.map(problem);
    const bare = plots.map({ ...problem, geometry: { ...problem.geometry, coast: undefined } });
    const addedBytes = JSON.stringify(figure).length - JSON.stringify(bare).length;
    assert.ok(addedBytes > 10_000 && addedBytes < 100_000, String(addedBytes));
    assert.match(
      figure.layout.annotations.at(-1).text,
      /OpenStreetMap contributors, ODbL,<br>openstreetmap.org\/copyright/,
    );
  }
});

test("a plane is in kilometres, and has no land", async () => {
  const problem = await buildProblem(
    anchorage({ A: ["15 km", "-2 km"] }, { surface: "plane", stations: [{ position: [0, 0] }] }),
  );
  const figure = plots.map(problem);
  assert.deepEqual([trace(figure, "Ship").x, trace(figure, "Ship").y], [[15], [-2]]);
  assert.deepEqual([figure.layout.xaxis.title.text, figure.layout.shapes], ["x (km)", undefined]);
});

test("names, uploads, buoys and aircraft are drawn, and a satellite does not stretch the map", async () => {
  const scenario = anchorage(
    {},
    {
      stations: [{ position: [51.12, 1.33] }],
      satellites: [{ id: "GEO", longitude: 25 }],
      upload: "1 MB",
      ships: [
        { id: "235", name: "<Pride>", position: [51.1, 1.4] },
        { id: "far", position: [52.5, 3] },
      ],
      buoys: [{ id: "B", position: [51.05, 1.4] }],
      aircraft: [{ id: "UAV", altitude: "100 m", position: [51.08, 1.5] }],
    },
  );
  const figure = plots.map(await solve(await buildProblem(scenario)));
  assert.deepEqual(trace(figure, "Ship").text, ["&#60;Pride&#62;", "far"]);
  assert.deepEqual(trace(figure, "Station").text, ["BS"]);
  assert.deepEqual([trace(figure, "Buoy").x, trace(figure, "Aircraft").x], [[1.4], [1.5]]);
  assert.ok(figure.layout.xaxis.range[1] < 4 && figure.layout.yaxis.range[0] > 50);
  const everAt = (name) => figure.frames.flatMap(({ data }) => data[figure.data.indexOf(trace(figure, name)) - 1].x);
  assert.ok(everAt("Satellite link").includes(3) && everAt("Ship to station").includes(1.33));
});
