import { collect } from "../files/chunks";
import { checkSchema, documentOf } from "../files/document";
import { openTexts } from "../files/text";
import { InputError } from "../model/errors";
import type { MimeBundle } from "./cell";

const MAX_BYTES = 256e6;

/** Notebook files hold a text either whole or as its lines. */
export type Lines = string | string[];

export type Output =
  | { output_type: "stream"; name: string; text: Lines }
  | { output_type: "display_data" | "execute_result"; data: MimeBundle }
  | { output_type: "error"; ename: string; evalue: string };

export interface NotebookCell {
  cell_type: string;
  id?: string;
  source: Lines;
  metadata?: object;
  execution_count?: number | null;
  outputs?: Output[];
  attachments?: Record<string, MimeBundle>;
}

/** The parts of nbformat 4 that we use. */
export interface Notebook {
  nbformat: number;
  nbformat_minor: number;
  metadata: { kernelspec?: { name?: string; language?: string }; language_info?: { name?: string } };
  cells: NotebookCell[];
}

export function textOf(lines: unknown): string {
  return Array.isArray(lines) ? lines.join("") : String(lines ?? "");
}

export async function readNotebook(path: string): Promise<Notebook> {
  const value = await readJson(path);
  const { nbformat } = Object(value);
  if (typeof nbformat !== "number") throw new InputError("This is not a Jupyter notebook.", path);
  if (nbformat !== 4) {
    const remedy = nbformat > 4 ? "Update Sealane." : "Open it in JupyterLab and save it.";
    throw new InputError(`This is notebook format ${nbformat}, and Sealane reads format 4. ${remedy}`, path);
  }
  const { z } = await import("zod");
  const lines = z.union([z.string(), z.array(z.string())]);
  const bundle = z.record(z.string(), z.unknown());
  const output = z.discriminatedUnion("output_type", [
    z.object({ output_type: z.literal("stream"), text: lines }),
    z.object({ output_type: z.literal(["display_data", "execute_result"]), data: bundle }),
    z.object({ output_type: z.literal("error"), ename: z.string(), evalue: z.string() }),
  ]);
  const cell = z.object({
    cell_type: z.string(),
    source: lines,
    outputs: z.array(output).optional(),
    attachments: z.record(z.string(), bundle).optional(),
  });
  checkSchema(z.object({ metadata: z.object({}), cells: z.array(cell) }), documentOf(value, path));
  // The value itself, not the schema's copy, so that what we do not know about is kept.
  return value as Notebook;
}

async function readJson(path: string): Promise<unknown> {
  for await (const text of openTexts(path)) {
    if (text.unreadable) throw new InputError(text.unreadable, text.name);
    const bytes = await collect(text.chunks, (size) => {
      if (size > MAX_BYTES) throw new InputError("Over the limit of 256 MB for a notebook. Clear some outputs.", path);
    });
    try {
      return JSON.parse(text.decode(bytes));
    } catch (error) {
      throw new InputError(`This is not a Jupyter notebook: ${(error as Error).message}.`, path);
    }
  }
}
