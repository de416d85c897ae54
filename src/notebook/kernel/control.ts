// The thread that serves the control and heartbeat sockets, so that Interrupt is heard while a cell computes.
import { parentPort, workerData } from "node:worker_threads";
import { type Connection, KERNEL_INFO, Wire, zeromq } from "./wire";

export interface ControlData {
  readonly connection: Connection;
  /** Shared with the main thread, which sets it back to 0 when it handles the Interrupt. */
  readonly pressed: Int32Array;
}

/** What this thread tells the main one. */
export type Order = "interrupt" | "shutdown";

const PARENT_CHECK_MS = 2000;

const { connection, pressed } = workerData as ControlData;
const wire = new Wire(connection);
const order = (what: Order): void => parentPort!.postMessage(what);

/** A signal is the stronger way: it also stops library code before a cell's first `await`, and programs it started. */
function interrupt(): void {
  Atomics.store(pressed, 0, 1);
  order("interrupt");
  if (process.platform === "win32") return;
  try {
    // Jupyter makes the kernel the leader of a process group of its own.
    process.kill(-process.pid, "SIGINT");
  } catch {
    process.kill(process.pid, "SIGINT");
  }
}

/** Elsewhere an orphan gets a new parent, but on Windows it keeps the id of the old one. */
function isOrphan(parentPid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(parentPid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ESRCH") return true;
  }
  return process.ppid !== parentPid;
}

async function serve(): Promise<void> {
  const control = await wire.bind(new zeromq.Router(), "control");
  const heartbeat = await wire.bind(new zeromq.Reply(), "hb");
  // Do not linger when Jupyter is killed, even in the middle of a cell.
  const parentPid = process.ppid;
  const parentWatch = setInterval(() => {
    if (!isOrphan(parentPid)) return;
    interrupt();
    control.close();
  }, PARENT_CHECK_MS);
  void (async () => {
    for await (const frames of heartbeat) await heartbeat.send(frames);
  })();
  for await (const frames of control) {
    const request = wire.read(frames);
    const type = request?.header.msg_type;
    if (type === "kernel_info_request") wire.reply(control, request!, KERNEL_INFO);
    else if (type === "interrupt_request") {
      interrupt();
      wire.reply(control, request!, { status: "ok" });
    } else if (type === "shutdown_request") {
      wire.reply(control, request!, { status: "ok", restart: request!.content.restart === true });
      break;
    }
  }
  clearInterval(parentWatch);
  control.close();
  heartbeat.close();
  order("shutdown");
}

void serve();
