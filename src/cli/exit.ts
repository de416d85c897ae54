import { CommanderError } from "commander";
import { InputError } from "../model/errors";

export const EXIT = { violation: 1, badInput: 2, noSchedule: 3, bug: 70, interrupted: 130 } as const;

/** Prints an error without its stack, and gives the exit code for it. */
export function reportError(error: unknown): number {
  // Commander has already printed its own message or help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput;
  if ((error as Error)?.name === "AbortError") {
    console.error("sealane: interrupted before there was anything to keep. Nothing was written.");
    return EXIT.interrupted;
  }
  const message = error instanceof Error ? error.message : String(error);
  // An error that came from a worker keeps its name but not its class.
  const isUsers = error instanceof InputError || (error as Error)?.name === "InputError" || isSystemError(error);
  const hint = isUsers ? "" : "\nThis is a fault in Sealane. Set SEALANE_DEBUG=1 to see where it happened.";
  console.error(process.env.SEALANE_DEBUG ? error : printable(`sealane: ${message}${hint}`));
  return isUsers ? EXIT.badInput : EXIT.bug;
}

function isSystemError(error: unknown): boolean {
  return typeof (error as NodeJS.ErrnoException)?.syscall === "string";
}

/** Messages quote the user's files, whose control characters must not reach the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}
