import type { Step } from "../../model/result";
import { paperMethod } from "../paper/three-step";
import { runToEnd, type Task } from "../shared/task";
import { ACCEPTABLE_GAP } from "./search";
import type { SearchRun } from "./search-run";

/** Up to this many links, three-step is too quick to be worth putting off. */
const QUICK_LINKS = 20_000;

/**
 * The paper's method, which `joint` runs so as never to be worse. The search has a better schedule in about the time
 * that the method takes, so the method usually runs last. When it runs does not depend on any time limit.
 */
export class PaperFallback {
  private hasRun = false;

  constructor(private readonly run: SearchRun) {}

  async beforeSearch(): Promise<void> {
    const { run } = this;
    this.hasRun = run.problem.links.count <= QUICK_LINKS || run.mustStop(false);
    if (this.hasRun) await run.drive(this.steps(3), { heedTimeLimit: false });
  }

  /**
   * A user who set a target gap, and got it, is spared the wait. Without an acceptable schedule, the method gets to
   * finish even after a time limit. A user who stopped the search before it had any schedule still gets step 2.
   */
  async afterSearch(): Promise<void> {
    const { run } = this;
    if (this.hasRun || run.gap <= (run.options.targetGap ?? 0)) return;
    if (!run.options.signal?.aborted) await run.drive(this.steps(3), { heedTimeLimit: run.gap <= ACCEPTABLE_GAP });
    else if (run.schedule === undefined) runToEnd(this.steps(2));
  }

  private *steps(lastStep: 2 | 3): Task {
    const { run } = this;
    const offer = ({ schedule, energyJ }: Step, phase: string): void => {
      if (energyJ < run.energyJ) run.offer(schedule, phase);
    };
    const { steps = [] } = yield* paperMethod(run.problem, lastStep, {}, (step2) => offer(step2, "cellular"));
    if (steps.length === 3) offer(steps[2], "three-step");
  }
}
