// The process that Jupyter starts for each notebook: `node main.js CONNECTION_FILE`.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInThisContext } from "node:vm";
import { Worker } from "node:worker_threads";
import { stop as stopCompiler } from "esbuild";
import type { ControlData, Order } from "./control";
import { Evaluator } from "./evaluator";
import { installLoopGuard } from "./loop-guard";
import { serveShell } from "./server";
import { Session } from "./session";
import { mapStackTraces } from "./source-maps";
import { type Connection, Wire } from "./wire";

const SIGNAL_WAIT_MS = 50;

const connection: Connection = { ...JSON.parse(readFileSync(process.argv[2], "utf8")), session: randomUUID() };
const pressed = new Int32Array(new SharedArrayBuffer(4));
const { stderr } = process;
const writeToLog = stderr.write.bind(stderr);

function interrupt(): void {
  Atomics.store(pressed, 0, 0);
  // The signal also ends the process of esbuild, which starts a new one only after this call.
  void stopCompiler();
  session.interrupt();
}

const isPressed = (): boolean => Atomics.load(pressed, 0) === 1;

/** Windows has no signal, and Node loses one that comes just as a cell first awaits. */
function interruptUnlessSignalled(): void {
  if (!isPressed()) return;
  interrupt();
  // The lost signal would turn up in the next script that a signal may break. That must not be the next cell.
  const wait = `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${SIGNAL_WAIT_MS})`;
  try {
    runInThisContext(wait, { breakOnSigint: true });
  } catch {
    // The signal has turned up.
  }
}

/** A timer or a worker that a cell left behind must not outlive the kernel. The wait lets the last reply leave. */
function shutDown(): void {
  setTimeout(() => process.exit(0), 50);
}

function crash(error: Error): void {
  writeToLog(`${error.stack}\n`);
  process.exit(1);
}

process.on("SIGINT", interrupt);
// This thread also keeps the process alive while a cell awaits a promise that nothing will settle.
const control = new Worker(join(__dirname, "control.js"), {
  workerData: { connection, pressed } satisfies ControlData,
});
control
  .on("message", (order: Order) =>
    order === "interrupt" ? setTimeout(interruptUnlessSignalled, SIGNAL_WAIT_MS) : shutDown(),
  )
  .on("error", crash);

mapStackTraces();
// An Interrupt that has stopped its cell is handled before the cell ends, or it could stop the next one too.
installLoopGuard(isPressed, () => setImmediate(interruptUnlessSignalled));
const session = new Session(new Evaluator(interrupt));
process.on("uncaughtException", (error) => session.reportStray(error));
process.on("unhandledRejection", (reason) => session.reportStray(reason));
serveShell(new Wire(connection), session).then(shutDown, crash);
