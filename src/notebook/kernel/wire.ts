// Jupyter's messages on ZeroMQ sockets: https://jupyter-client.readthedocs.io/en/latest/messaging.html
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";
import { createRequire } from "node:module";
import type * as ZeroMq from "zeromq";

/** tslab brings it. */
export const zeromq: typeof ZeroMq = createRequire(require.resolve("tslab"))("zeromq");

const DELIMITER = "<IDS|MSG>";

type Channel = "shell" | "iopub" | "stdin" | "control" | "hb";

/** The content of the file that Jupyter starts a kernel with, and an id for this kernel's messages. */
export type Connection = Record<"transport" | "ip" | "key" | "session", string> & Record<`${Channel}_port`, number>;

export interface JupyterRequest {
  readonly route: Buffer[];
  readonly header: { readonly msg_type: string; readonly username?: string };
  readonly content: Record<string, unknown>;
}

export const KERNEL_INFO = {
  status: "ok",
  protocol_version: "5.3",
  implementation: "tslab",
  implementation_version: "1.0.22",
  banner: "TypeScript (Sealane)",
  help_links: [],
  language_info: {
    name: "typescript",
    version: "5.0.4",
    mimetype: "text/typescript",
    file_extension: ".ts",
    codemirror_mode: { mode: "typescript", name: "javascript", typescript: true },
  },
};

export class Wire {
  constructor(private readonly connection: Connection) {}

  async bind<Socket extends ZeroMq.Socket>(socket: Socket, channel: Channel): Promise<Socket> {
    const { transport, ip } = this.connection;
    // By default, a burst of over about 512 messages is lost, and with it the news that the cell has ended.
    Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0, linger: 500 });
    await socket.bind(`${transport}://${ip}${transport === "ipc" ? "-" : ":"}${this.connection[`${channel}_port`]}`);
    return socket;
  }

  /** A message that is not signed with the connection's key gives nothing. */
  read(frames: Buffer[]): JupyterRequest | undefined {
    const start = frames.findIndex((frame) => frame.toString() === DELIMITER);
    const [signature, ...parts] = frames.slice(start + 1, start + 6);
    if (start < 0 || parts.length < 4) return undefined;
    const expected = Buffer.from(this.sign(parts));
    if (signature.length !== expected.length || !timingSafeEqual(signature, expected)) return undefined;
    return { route: frames.slice(0, start), header: JSON.parse(`${parts[0]}`), content: JSON.parse(`${parts[3]}`) };
  }

  send(socket: ZeroMq.Writable, parent: JupyterRequest, type: string, content: object): void {
    const { session } = this.connection;
    const { username = "" } = parent.header;
    const header = { msg_id: randomUUID(), msg_type: type, session, username, date: new Date(), version: "5.3" };
    const parts = [header, parent.header, {}, content].map((part) => JSON.stringify(part));
    // A client that has left gets no answer.
    socket.send([...parent.route, DELIMITER, this.sign(parts), ...parts]).catch(() => undefined);
  }

  reply(socket: ZeroMq.Writable, request: JupyterRequest, content: object): void {
    this.send(socket, request, request.header.msg_type.replace(/_request$/, "_reply"), content);
  }

  private sign(parts: readonly (string | Buffer)[]): string {
    const { key } = this.connection;
    return key && parts.reduce((hmac, part) => hmac.update(part), createHmac("sha256", key)).digest("hex");
  }
}
