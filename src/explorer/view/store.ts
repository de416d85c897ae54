import type { Problem } from "../../model/problem";
import type { Result } from "../../model/result";
import { type ExplorerData, type Site, type ExplorerSource, type State, UNCHANGED } from "../data";
import type { WorkerReply } from "../worker/messages";
import { IndexedSchedule } from "./plan";
import { Solver } from "./solver";

/** What the worker has found for one state so far. */
export interface Solved {
  readonly state: State;
  readonly problem: Problem;
  readonly paper?: Result;
  readonly joint?: Result;
}

/** `plan` is the schedule on the map. */
type Topic = "state" | "solved" | "plan" | "time" | "followed" | "pinned" | "theme";

/** All that the page knows. Each part of the view changes it, and redraws on the topics that concern it. */
export class Store {
  state = UNCHANGED;
  /** It lags behind `state` while the worker is busy. */
  solved?: Solved;
  isBusy = true;
  error?: string;
  plan?: IndexedSchedule;
  method: "joint" | "paper" = "joint";
  /** In slots. Slot t runs from t to t + 1. */
  time = 0;
  followed?: string;
  pinned?: { readonly state: State; readonly energyJ?: number };
  dark = false;

  private readonly listeners: [Topic[], () => void][] = [];
  private readonly solver: Solver;
  /** Until the reader does something, the page picks the slot with most to see. */
  private isTouched = false;

  constructor(
    readonly data: ExplorerData,
    readonly source: ExplorerSource,
    workerScript: string,
  ) {
    this.solver = new Solver(workerScript, source, (reply, state) => this.receive(reply, state));
  }

  get stations(): readonly Site[] {
    return this.state.stations ?? this.data.stations;
  }

  on(topics: Topic[], listener: () => void): void {
    this.listeners.push([topics, listener]);
  }

  update(changes: Partial<Pick<Store, "time" | "followed" | "pinned" | "dark">>): void {
    Object.assign(this, changes);
    this.isTouched ||= "time" in changes;
    this.tell(...Object.keys(changes).map((key) => (key === "dark" ? "theme" : key) as Topic));
  }

  change(state: State): void {
    [this.state, this.isBusy] = [state, true];
    this.isTouched ||= this.solver.latestId > 0;
    this.solver.solve(state);
    this.tell("state");
  }

  showMethod(method: Store["method"]): void {
    this.method = method;
    this.tell("solved", ...this.replan());
  }

  /** Replies to an earlier state are shown too, or else nothing would move during a drag. */
  private receive({ id, problem, paper, joint, error, isFinal }: WorkerReply, state: State): void {
    if (problem) this.solved = { state, problem };
    const { solved } = this;
    if (solved && paper) this.solved = { ...solved, paper: { ...paper, problem: solved.problem } };
    if (solved && joint) this.solved = { ...solved, joint: { ...joint, problem: solved.problem } };
    this.error = error;
    this.isBusy = !(isFinal && id === this.solver.latestId);
    this.tell("solved", ...this.replan());
  }

  private replan(): Topic[] {
    if (!this.solved) return [];
    const { problem, paper, joint } = this.solved;
    const result = this.method === "paper" ? paper : (joint ?? paper);
    const old = this.plan;
    // Most replies only raise the bound.
    const isSame = old?.problem === problem && old.result?.method === result?.method;
    const shown = ["energyJ", "failure", "codedNotes"] as const;
    if (isSame && shown.every((key) => old.result?.[key] === result?.[key])) return [];
    this.plan = new IndexedSchedule(problem, result);
    if (!this.isTouched) this.time = this.plan.busiestSlot() + 0.5;
    return ["plan"];
  }

  private tell(...topics: Topic[]): void {
    for (const [wanted, listener] of this.listeners) if (wanted.some((topic) => topics.includes(topic))) listener();
  }
}
