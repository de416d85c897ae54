import { setTimeout as sleep } from "node:timers/promises";
import type { Publisher, Router } from "zeromq";
import type { Publish } from "../cell";
import { describeError } from "./errors";
import type { ExecuteRequest, Session } from "./session";
import { isCompleteCode } from "./tslab";
import { KERNEL_INFO, type JupyterRequest, type Wire, zeromq } from "./wire";

/** How long the rest of a Run All gets to arrive after one of its cells has failed. */
const QUEUE_QUIET_MS = 100;

/** Serves Jupyter's shell socket, one request at a time, until a client asks the kernel to shut down. */
export async function serveShell(wire: Wire, session: Session): Promise<void> {
  const iopub: Publisher = await wire.bind(new zeromq.Publisher(), "iopub");
  const shell: Router = await wire.bind(new zeromq.Router(), "shell");
  // Cells cannot ask for input, but clients expect to connect.
  const stdin = await wire.bind(new zeromq.Router(), "stdin");

  /** Requests that were sent before their sender could know of a failure. */
  const behindFailure: Buffer[][] = [];
  const execute = async (content: ExecuteRequest, publish: Publish): Promise<object> => {
    const reply = await session.execute(content, publish);
    if (reply.status === "ok" || content.silent || content.stop_on_error === false) return reply;
    for (await sleep(QUEUE_QUIET_MS); shell.readable; await sleep(QUEUE_QUIET_MS)) {
      while (shell.readable) behindFailure.push(await shell.receive());
    }
    return reply;
  };
  const replyTo = async (
    { header, content }: JupyterRequest,
    isSkipped: boolean,
    publish: Publish,
  ): Promise<object | undefined> => {
    if (header.msg_type !== "execute_request") return answer(header.msg_type, content, session);
    return isSkipped ? { status: "aborted" } : execute(content as unknown as ExecuteRequest, publish);
  };

  for (let type = ""; type !== "shutdown_request";) {
    const skipped = behindFailure.shift();
    const request = wire.read(skipped ?? (await shell.receive()));
    if (!request) continue;
    type = request.header.msg_type;
    const publish: Publish = (kind, content) => wire.send(iopub, request, kind, content);
    publish("status", { execution_state: "busy" });
    const reply = await replyTo(request, skipped !== undefined, publish);
    if (reply) wire.reply(shell, request, reply);
    publish("status", { execution_state: "idle" });
  }
  for (const socket of [shell, stdin]) socket.close();
}

/** The reply to any request but `execute_request`. Messages that take no reply get none. */
function answer(type: string, content: JupyterRequest["content"], session: Session): object | undefined {
  try {
    return replyTo(type, content, session);
  } catch (error) {
    return { status: "error", ...describeError(error) };
  }
}

function replyTo(type: string, content: JupyterRequest["content"], session: Session): object | undefined {
  const code = String(content.code ?? "");
  // Jupyter counts characters, and JavaScript counts an emoji as two.
  const position = [...code].slice(0, Number(content.cursor_pos)).join("").length;
  const inCharacters = (offset: number): number => [...code.slice(0, offset)].length;
  switch (type) {
    case "kernel_info_request":
      return KERNEL_INFO;
    case "complete_request": {
      const { candidates, start, end } = session.evaluator.complete(code, position);
      return {
        status: "ok",
        matches: candidates,
        cursor_start: inCharacters(start),
        cursor_end: inCharacters(end),
        metadata: {},
      };
    }
    case "inspect_request": {
      const text = session.evaluator.help(code, position);
      return { status: "ok", found: text !== undefined, data: text ? { "text/plain": text } : {}, metadata: {} };
    }
    case "is_complete_request": {
      const { completed, indent } = isCompleteCode(code);
      return completed ? { status: "complete" } : { status: "incomplete", indent };
    }
    case "comm_info_request":
      return { status: "ok", comms: {} };
    case "history_request":
      return { status: "ok", history: [] };
    case "shutdown_request":
      return { status: "ok", restart: content.restart === true };
  }
}
