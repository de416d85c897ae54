import { type ChildProcess, fork } from "node:child_process";
import { join } from "node:path";
import type { Drawing, DrawingOutcome, Job } from "./job";

/** A notebook left open should not hold a browser's memory. */
const IDLE_MS = 120_000;
const JOB_LIMIT_MS = 120_000;

let drawer: ChildProcess | undefined;
let idleTimer: NodeJS.Timeout | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Draws in one shared browser, one job at a time. Between jobs, nothing here keeps Node running. */
export function drawInBrowser(browserPath: string, job: Job): Promise<Drawing> {
  const drawing = queue.then(() => run(browserPath, job));
  queue = drawing.catch(() => {});
  return drawing;
}

async function run(browserPath: string, job: Job): Promise<Drawing> {
  clearTimeout(idleTimer);
  if (drawer?.spawnargs.at(-1) !== browserPath) stop();
  if (!drawer?.connected) drawer = start(browserPath);
  const reply = await ask(drawer, job);
  if ("error" in reply) {
    // The browser may be what broke, so the next job gets a new one.
    stop();
    throw new Error(`${browserPath} could not draw the figure: ${reply.error}`);
  }
  idleTimer = setTimeout(stop, IDLE_MS).unref();
  return reply;
}

function start(browserPath: string): ChildProcess {
  const child = fork(join(__dirname, "drawing-process.js"), [browserPath], {
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    // In a process group of its own, it is spared the signal that Jupyter's Interrupt sends.
    detached: process.platform !== "win32",
  });
  child.on("error", () => {});
  child.unref();
  child.channel?.unref();
  return child;
}

function ask(child: ChildProcess, job: Job): Promise<DrawingOutcome> {
  return new Promise((resolve) => {
    // This timer is also what keeps Node running until the reply.
    const timer = setTimeout(() => finish({ error: `no answer in ${JOB_LIMIT_MS / 1000} s` }), JOB_LIMIT_MS);
    const ended = (): void => finish({ error: "it stopped unexpectedly" });
    const finish = (reply: DrawingOutcome): void => {
      clearTimeout(timer);
      child.off("message", finish).off("exit", ended).off("error", ended);
      resolve(reply);
    };
    child.on("message", finish).on("exit", ended).on("error", ended);
    child.send(job);
  });
}

function stop(): void {
  if (drawer?.connected) drawer.disconnect();
  drawer = undefined;
}
