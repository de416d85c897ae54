// This file and executor.ts use tslab's internals, which is why package.json pins tslab exactly.
import type { Executor } from "tslab/dist/executor";
import { JupyterHandlerImpl, ZmqServer } from "tslab/dist/jupyter";
import { Cell, currentCell, runInCell } from "../cell";
import { newExecutor } from "./executor";
import type { Session } from "./session";

type Socket = ZmqServer["shell"];
type Message = Parameters<ZmqServer["publishStatus"]>[1];

/** Optional parts of the protocol. tslab would print a warning about each under the latest cell. */
const UNANSWERED = /^(history_request|comm_(open|msg|close))$/;

/** Serves Jupyter's protocol on the ports in `connectionFile`. Resolves to the function that interrupts a cell. */
export async function serveKernel(connectionFile: string, session: Session): Promise<() => void> {
  const executor = newExecutor(session.report);
  const interrupt = (): void => session.interrupt(executor);
  const handler = new Handler({ ...executor, execute: (code) => session.execute(executor, code) }, session);
  const server = new Server(handler, connectionFile, interrupt);
  sendWithoutLoss(server);
  await server.init();
  return interrupt;
}

/** By default, a burst of over about 512 messages is lost, and with it the news that the cell has ended. */
function sendWithoutLoss(server: ZmqServer): void {
  const internals = server as unknown as { bindSocket(socket: Socket, port: number): Promise<void> };
  const bind = internals.bindSocket.bind(server);
  internals.bindSocket = (socket, port) => bind(Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 }), port);
}

function withoutWarnings<T>(work: () => T): T {
  const { warn } = console;
  console.warn = () => undefined;
  try {
    return work();
  } finally {
    console.warn = warn;
  }
}

class Handler extends JupyterHandlerImpl {
  constructor(
    executor: Executor,
    private readonly session: Session,
  ) {
    super(executor, false);
  }

  override async handleExecute(
    ...args: Parameters<JupyterHandlerImpl["handleExecute"]>
  ): ReturnType<JupyterHandlerImpl["handleExecute"]> {
    const reply = await super.handleExecute(...args);
    return { ...reply, ...this.session.errorOf(currentCell() as Cell) };
  }
}

class Server extends ZmqServer {
  constructor(
    handler: Handler,
    connectionFile: string,
    private readonly interrupt: () => void,
  ) {
    super(handler, connectionFile);
  }

  override handleExecute(socket: Socket, request: Message): Promise<void> {
    const cell = new Cell((type, content) => this.send(this.iopub, request, type, content));
    return runInCell(cell, () => super.handleExecute(socket, request));
  }

  override async handleShellMessage(socket: Socket, ...frames: Buffer[]): Promise<void> {
    const header = frames[frames.findIndex((frame) => frame.toString() === "<IDS|MSG>") + 2];
    const type: string = JSON.parse(header.toString()).msg_type;
    // Windows has no signals, so Jupyter interrupts with a message there.
    if (type === "interrupt_request") return this.interrupt();
    // tslab still gets the others: JupyterLab learns that a new kernel is idle from the status that follows them.
    const handle = (): Promise<void> => super.handleShellMessage(socket, ...frames);
    return UNANSWERED.test(type) ? withoutWarnings(handle) : handle();
  }

  /** A timer or a worker that a cell left behind must not outlive the kernel. */
  override close(): void {
    super.close();
    setTimeout(() => process.exit(0), 100).unref();
  }

  private send(socket: unknown, request: Message, type: string, content: object): void {
    const message = request.createReply();
    message.header.msg_type = type;
    message.content = content;
    message.signAndSend(this.connInfo.key, socket);
  }
}
