import { mostSeriousFirst, noteLine, ownNotes, type Noted } from "../model/notes";
import type { Watcher } from "../model/watcher";
import type { Facts } from "../pages/summaries";
import { printable } from "./exit";

export function printFacts(facts: Facts): void {
  const shown = Object.entries(facts).filter(([, text]) => text);
  const width = Math.max(...shown.map(([label]) => label.length));
  console.log(printable(shown.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join("\n")));
}

/** The defaults that were chosen are part of the answer, so they go to standard output with it. */
export function printNotes(carrier: Noted): void {
  const lines = mostSeriousFirst(ownNotes(carrier)).map((note) => `- ${noteLine(note)}\n`);
  if (lines.length > 0) console.log(printable(lines.join("")));
}

/** Runs `work` with one line of progress that rewrites itself, if a person is watching. */
export async function withStatusLine<Value>(work: (show: (text: string) => void) => Promise<Value>): Promise<Value> {
  const { stderr } = process;
  if (!stderr.isTTY) return work(() => {});
  const show = (text: string): void => {
    stderr.cursorTo(0);
    stderr.write(text.slice(0, (stderr.columns || 80) - 1));
    stderr.clearLine(1);
  };
  try {
    return await work(show);
  } finally {
    show("");
  }
}

/** Shows the progress of the library's long work on the status line. */
export const watchInTerminal: Watcher = (options, work, { ofProgress }) =>
  withStatusLine((show) => {
    const startMs = performance.now();
    return work({
      ...options,
      onProgress(progress: Parameters<typeof ofProgress>[0]): void {
        show(`${((performance.now() - startMs) / 1000).toFixed(0)} s  ${ofProgress(progress).text}`);
        options.onProgress?.(progress);
      },
    });
  });
