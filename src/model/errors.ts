/**
 * The error for bad input, such as a malformed file or an option out of range. Its message names the place and the
 * cause. A command prints that message and exits with the code 2.
 *
 * @example
 * ```ts
 * try {
 *   await loadProblem("data/no-such-file.yaml");
 * } catch (error) {
 *   if (error instanceof InputError) console.log(error.place, error.reason);
 * }
 * ```
 */
export class InputError extends Error {
  /** Always "InputError". */
  override readonly name = "InputError";

  /**
   * Makes the error. Its message is the place, and then the reason.
   *
   * @param reason - What is wrong.
   * @param place - Where it is wrong. By default no place is named.
   */
  constructor(
    /** What is wrong. */
    readonly reason: string,
    /** The file and the line, row or key, such as `links.csv, line 7`. */
    readonly place?: string,
  ) {
    super(place === undefined ? reason : `${place}: ${reason}`);
  }
}
