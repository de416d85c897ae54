// Work that goes through a voyage slot by slot is a generator, so that one caller can run it straight through, as a
// browser's worker does, and another can pause between slots to show progress and to heed Interrupt.

/** How far the building of a problem has got. */
export interface BuildProgress {
  /** The rules for demands and uploads each take a pass over the slots, and then the links take one. */
  readonly phase: "demands" | "uploads" | "links";
  /** The slots that this phase has finished. */
  readonly slotsDone: number;
  /** All the slots of the voyage. */
  readonly slots: number;
}

/** Work that reports after each slot, and ends with a value. */
export type Steps<Value> = Generator<BuildProgress, Value, void>;

/** Runs the work to its end without a pause. */
export function finished<Value>(steps: Steps<Value>): Value {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
