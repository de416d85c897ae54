import type { ExplorerSource, State } from "../data";
import type { WorkerReply, WorkerRequest } from "../worker/messages";

/** Computing links cannot be interrupted. A worker that is at it for this long, for an old state, is replaced. */
const PATIENCE_MS = 2500;

/** The page's end of the worker. */
export class Solver {
  latestId = 0;
  private worker!: Worker;
  private readonly address: string;
  private readonly states = new Map<number, State>();
  private building?: { readonly id: number; readonly sinceMs: number };
  private timer?: number;

  constructor(
    script: string,
    private readonly source: ExplorerSource,
    private readonly onReply: (reply: WorkerReply, state: State) => void,
  ) {
    this.address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
    this.start();
  }

  solve(state: State): void {
    this.states.set(++this.latestId, state);
    this.sendLatest();
    this.watch();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.worker.onmessage = null;
    this.worker.terminate();
    URL.revokeObjectURL(this.address);
  }

  private start(): void {
    this.worker = new Worker(this.address);
    this.worker.onmessage = ({ data: reply }: MessageEvent<WorkerReply>) => this.receive(reply);
    this.worker.onerror = ({ message = "The browser would not start the solver." }) => {
      this.receive({ id: this.latestId, error: message, isFinal: true });
    };
    this.worker.postMessage({ source: this.source } satisfies WorkerRequest);
  }

  private sendLatest(): void {
    this.worker.postMessage({ id: this.latestId, state: this.states.get(this.latestId)! } satisfies WorkerRequest);
  }

  private receive(reply: WorkerReply): void {
    for (const id of this.states.keys()) if (id < reply.id) this.states.delete(id);
    this.building = reply.isStarting ? { id: reply.id, sinceMs: performance.now() } : undefined;
    this.watch();
    if (!reply.isStarting) this.onReply(reply, this.states.get(reply.id)!);
  }

  private watch(): void {
    clearTimeout(this.timer);
    if (!this.building || this.building.id === this.latestId) return;
    const replace = (): void => {
      this.worker.terminate();
      this.building = undefined;
      this.start();
      this.sendLatest();
    };
    this.timer = window.setTimeout(replace, this.building.sinceMs + PATIENCE_MS - performance.now());
  }
}
