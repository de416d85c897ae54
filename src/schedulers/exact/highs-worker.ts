// HiGHS blocks its thread, so it runs in a worker that `runHighs` can end at any moment.
import { parentPort } from "node:worker_threads";
import loadHighs, { type Highs, type Model } from "highs";
import { seededRandom } from "../../model/random";
import type { Matrix } from "./matrix";
import type { HighsJob, HighsNews } from "./run-highs";

const NEWS_EVERY_MS = 250;
/** The chance that an unused 0/1 column joins a neighbourhood, by whether the relaxation uses it. */
const JOINING_CHANCE = { inRelaxation: 0.7, other: 0.1 };
const NODES_IN_NEIGHBOURHOOD = 100;
const GAP_WORTH_SEARCHING = 0.01;

function solve(highs: Highs, model: Model, job: HighsJob): void {
  const { matrix, start } = job;
  const { callbackType, modelStatus } = highs.constants;
  if (start) model.setSolution({ colValue: start });

  let toldMs = 0;
  let best: Float64Array | undefined;
  const result = model.run({
    [callbackType.mipImprovingSolution]: ({ data }) => tell({ solution: (best = data.mip_solution?.slice()) }),
    [callbackType.mipInterrupt]: ({ data }) => {
      if (performance.now() - toldMs < NEWS_EVERY_MS) return;
      toldMs = performance.now();
      tell({ bound: data.mip_dual_bound });
    },
  });
  if (result.modelStatus === modelStatus.infeasible) return tell({ isInfeasible: true });
  const isSolved = result.modelStatus === modelStatus.optimal;
  // A model without a 0/1 column is solved as a linear program, which has no such bound.
  const isLinear = !matrix.integrality.includes(1);
  tell({
    bound: isLinear && isSolved ? model.getObjectiveValue() : Number(model.info.get("mip_dual_bound")),
    solution: isSolved ? model.getSolution().colValue : undefined,
  });
  if (!isSolved && best && Number(model.info.get("mip_gap")) > GAP_WORTH_SEARCHING)
    searchNeighbourhoods(highs, job, best);
}

/**
 * Large neighbourhood search. Each round solves the model with the 0/1 columns of the best solution and a random few
 * others. It finds the long chains of exchanges that a max-min objective needs far sooner than branching does.
 */
function searchNeighbourhoods(highs: Highs, { matrix, options, idleRounds = 0 }: HighsJob, best: Float64Array): void {
  if (idleRounds === 0) return;
  const relaxation = modelOf(highs, { ...matrix, integrality: matrix.integrality.map(() => 0) }, {});
  relaxation.run();
  const relaxed = relaxation.getSolution().colValue;
  relaxation.dispose();
  const random = seededRandom(Number(options.random_seed), "neighbourhoods");
  const costOf = (values: Float64Array): number => values.reduce((sum, x, k) => sum + x * matrix.colCost[k], 0);
  for (let idle = 0; idle < idleRounds; idle++) {
    const colUpper = matrix.colUpper.map((upper, column) => {
      if (!matrix.integrality[column] || best[column] > 0.5) return upper;
      const chance = relaxed[column] > 1e-6 ? JOINING_CHANCE.inRelaxation : JOINING_CHANCE.other;
      return Number(random.uniform() < chance);
    });
    const model = modelOf(highs, { ...matrix, colUpper }, { ...options, mip_max_nodes: NODES_IN_NEIGHBOURHOOD });
    model.setSolution({ colValue: best });
    model.run();
    const gain = (costOf(best) - model.getObjectiveValue()) / Math.abs(costOf(best));
    if (gain > 1e-7) tell({ solution: (best = model.getSolution().colValue) });
    if (gain > 1e-3) idle = -1;
    model.dispose();
  }
}

function modelOf(highs: Highs, matrix: Matrix, options: HighsJob["options"]): Model {
  const { starts, indices, values, ...vectors } = matrix;
  const size = { numCols: matrix.colCost.length, numRows: matrix.rowLower.length };
  const model = highs.createModel({
    ...size,
    ...vectors,
    colLower: new Float64Array(size.numCols),
    matrix: { format: "csr", ...size, starts, indices, values },
  });
  model.options.set({ output_flag: false, ...options });
  return model;
}

function tell(news: HighsNews | "finished"): undefined {
  parentPort?.postMessage(news);
}

const loading = loadHighs();
parentPort?.on("message", async (job: HighsJob) => {
  const highs = await loading;
  const model = modelOf(highs, job.matrix, job.options);
  solve(highs, model, job);
  model.dispose();
  tell("finished");
});
