/// <reference lib="dom" />
// The worker: it turns each state into a problem, and solves it with the library's own methods.
import type { Problem } from "../../model/problem";
import type { Result } from "../../model/result";
import { solve } from "../../schedulers/solve";
import { Problems } from "../problems";
import type { State } from "../data";
import { type Answer, paperApplies, type WorkerReply, type WorkerRequest } from "./messages";
import { pause } from "./platform";

const TIME_LIMIT_SECONDS = 20;

let problems: Problems;
let running = new AbortController();
let queue = Promise.resolve();

onmessage = ({ data: request }: MessageEvent<WorkerRequest>) => {
  if ("source" in request) return void (problems = new Problems(request.source));
  running.abort();
  const { signal } = (running = new AbortController());
  const reply = (parts: Omit<WorkerReply, "id">): void => postMessage({ id: request.id, ...parts });
  queue = queue
    .then(() => answer(request.state, signal, reply))
    .catch((error: Error) => reply({ error: error.message, isFinal: true }));
};

async function answer(
  state: State,
  signal: AbortSignal,
  reply: (parts: Omit<WorkerReply, "id">) => void,
): Promise<void> {
  // Requests that piled up meanwhile arrive now, and only the last is worked on.
  await pause();
  if (signal.aborted) return;
  const preview = problems.preview(state);
  if (preview) {
    const first = paperApplies(preview) ? await solve(preview, { method: "cellular" }) : undefined;
    reply({ problem: preview, joint: first && !first.failure ? answerOf(first) : undefined });
    await pause();
    if (signal.aborted) return;
  }
  reply({ isStarting: true });
  const problem = problems.of(state);
  const paper = paperApplies(problem) ? answerOf(await solve(problem, { method: "three-step" })) : undefined;
  reply({ problem, paper });
  await pause();
  if (signal.aborted) return;
  // `joint` passes through the paper's earlier steps, and the energy on the page should only fall.
  const result = await solveJointly(
    problem,
    signal,
    (joint) => joint.energyJ! <= (paper?.energyJ ?? Infinity) && reply({ joint }),
  );
  if (!signal.aborted) reply({ joint: answerOf(result), isFinal: true });
}

/** It starts from nothing each time, so that a state gives the same schedule however the reader came to it. */
function solveJointly(problem: Problem, signal: AbortSignal, onBetter: (answer: Answer) => void): Promise<Result> {
  let best: Pick<Answer, "schedule" | "energyJ"> | undefined;
  const report = ({ seconds, lowerBoundJ, gap }: { seconds: number; lowerBoundJ: number; gap?: number }): void => {
    if (best) onBetter({ method: "joint", status: "feasible", ...best, lowerBoundJ, gap, solveSeconds: seconds });
  };
  return solve(problem, {
    signal,
    timeLimitSeconds: TIME_LIMIT_SECONDS,
    onProgress: report,
    onSchedule(schedule, progress) {
      best = { schedule, energyJ: progress.energyJ };
      report(progress);
    },
  });
}

function answerOf({
  method,
  status,
  schedule,
  energyJ,
  lowerBoundJ,
  gap,
  failure,
  solveSeconds,
  stoppedBy,
  notes,
  codedNotes,
}: Result): Answer {
  return { method, status, schedule, energyJ, lowerBoundJ, gap, failure, solveSeconds, stoppedBy, notes, codedNotes };
}
