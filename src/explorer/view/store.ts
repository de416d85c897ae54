import type { Problem } from "../../model/problem";
import type { Result } from "../../model/result";
import { type ExplorerData, type Site, type ExplorerSource, type State, UNCHANGED } from "../data";
import { paperApplies, type WorkerReply } from "../worker/messages";
import { IndexedSchedule } from "./plan";
import { Solver } from "./solver";

/** What the worker has found for one state so far. */
export interface Solved {
  readonly state: State;
  readonly problem: Problem;
  readonly paper?: Result;
  readonly joint?: Result;
}

type Method = "joint" | "paper";

/** A state to compare with. */
export interface Pinned {
  readonly state: State;
  /** Each method's energy, if it has a schedule. Absent while a pin from the address is being solved. */
  readonly energyJ?: Partial<Record<Method, number>>;
}

/** `plan` is the schedule on the map. */
type Topic = "state" | "solved" | "plan" | "time" | "followed" | "pinned" | "method" | "theme";

/** All that the page knows. Each part of the view changes it, and redraws on the topics that concern it. */
export class Store {
  state = UNCHANGED;
  /** It lags behind `state` while the worker is busy. */
  solved?: Solved;
  isBusy = true;
  error?: string;
  plan?: IndexedSchedule;
  /** In slots. Slot t runs from t to t + 1. */
  time = 0;
  followed?: string;
  pinned?: Pinned;
  dark = false;

  private readonly listeners: [Topic[], () => void][] = [];
  private readonly solver: Solver;
  private pinSolver?: Solver;
  private chosenMethod: Method = "joint";
  /** Until the reader does something, the page picks the slot with most to see. */
  private isTouched = false;

  constructor(
    readonly data: ExplorerData,
    readonly source: ExplorerSource,
    private readonly workerScript: string,
  ) {
    this.solver = new Solver(workerScript, source, (reply, state) => this.receive(reply, state));
  }

  get stations(): readonly Site[] {
    return this.state.stations ?? this.data.stations;
  }

  /** The method that the headline, the map and the plots show. */
  get method(): Method {
    return this.solved && !paperApplies(this.solved.problem) ? "joint" : this.chosenMethod;
  }

  /** That method's result. The paper's schedule stands in for `joint` until that has one. */
  get shown(): Result | undefined {
    const { paper, joint } = this.solved ?? {};
    return this.method === "paper" ? paper : (joint ?? paper);
  }

  on(topics: Topic[], listener: () => void): void {
    this.listeners.push([topics, listener]);
  }

  update(changes: Partial<Pick<Store, "time" | "followed" | "dark">>): void {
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

  showMethod(method: Method): void {
    this.chosenMethod = method;
    this.tell("method", "solved", ...this.replan());
  }

  /** Pins a state, or none. One that is not the solved state is solved by a worker of its own. */
  pin(state: State | undefined): void {
    this.pinSolver?.stop();
    const keep = (pinned: Pinned | undefined): void => {
      this.pinned = pinned;
      this.tell("pinned");
    };
    if (!state) return keep(undefined);
    const { solved } = this;
    if (solved?.state === state && !this.isBusy) {
      return keep({ state, energyJ: { joint: solved.joint?.energyJ, paper: solved.paper?.energyJ } });
    }
    keep({ state });
    let paperJ: number | undefined;
    this.pinSolver = new Solver(this.workerScript, this.source, ({ paper, joint, isFinal }) => {
      paperJ ??= paper?.energyJ;
      if (!isFinal) return;
      this.pinSolver!.stop();
      keep({ state, energyJ: { joint: joint?.energyJ, paper: paperJ } });
    });
    this.pinSolver.solve(state);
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
    const [{ problem }, result] = [this.solved, this.shown];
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
