import { hasDownloads, hasUploads, type Problem } from "../../model/problem";
import type { Result } from "../../model/result";
import type { ExplorerSource, State } from "../data";

/** A result without its problem, which is sent only once. */
export type Answer = Omit<Result, "problem">;

/** The source comes first. Each state then cancels the one before it. */
export type WorkerRequest = { readonly source: ExplorerSource } | { readonly id: number; readonly state: State };

/** `id` is the request's. A problem replaces all that came before it, and the last reply has `isFinal`. */
export interface WorkerReply {
  readonly id: number;
  /** The worker will be deaf until it has computed the links. */
  readonly isStarting?: boolean;
  readonly problem?: Problem;
  readonly paper?: Answer;
  readonly joint?: Answer;
  readonly error?: string;
  readonly isFinal?: boolean;
}

/** The paper's method plans one direction at a time. */
export function paperApplies(problem: Problem): boolean {
  return !(hasDownloads(problem) && hasUploads(problem));
}
