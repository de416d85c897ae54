// HiGHS blocks its thread, so it runs in a worker that `runHighs` can end at any moment.
import { parentPort, workerData } from "node:worker_threads";
import loadHighs from "highs";
import type { HighsJob, HighsNews } from "./run-highs";

const NEWS_EVERY_MS = 250;

async function main({ matrix, start, options }: HighsJob): Promise<void> {
  const tell = (news: HighsNews): undefined => void parentPort?.postMessage(news);
  const highs = await loadHighs();
  const { callbackType, modelStatus } = highs.constants;
  const { starts, indices, values, ...vectors } = matrix;
  const size = { numCols: matrix.colCost.length, numRows: matrix.rowLower.length };
  const model = highs.createModel({
    ...size,
    ...vectors,
    colLower: new Float64Array(size.numCols),
    matrix: { format: "csr", ...size, starts, indices, values },
  });
  model.options.set({ output_flag: false, ...options });
  if (start) model.setSolution({ colValue: start });

  let toldMs = 0;
  const result = model.run({
    [callbackType.mipImprovingSolution]: ({ data }) => tell({ solution: data.mip_solution }),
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
}

void main(workerData);
