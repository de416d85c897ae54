/** Something that the user gave us is wrong. The command prints the message alone and exits 2. */
export class InputError extends Error {
  override readonly name = "InputError";

  /** @param place The file and the line, row or key, such as `links.csv, line 7`. */
  constructor(
    readonly reason: string,
    readonly place?: string,
  ) {
    super(place === undefined ? reason : `${place}: ${reason}`);
  }
}
