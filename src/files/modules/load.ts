import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../../model/errors";
import { isTypeScript, moduleFiles } from "./imports";

/** A user's module, ready for any thread to import. It is plain data. */
export interface PreparedModule {
  readonly path: string;
  /** The file's own, or for TypeScript one that holds the compiled code. */
  readonly url: string;
}

export type UserFunction = (...parameters: unknown[]) => unknown;

/** The function that a JavaScript or TypeScript file exports under `name`. This runs the file. */
export async function loadFunction(path: string, name?: string): Promise<UserFunction> {
  return importFunction(await prepareModule(path), name);
}

/** Compiles a module if any of its files is TypeScript, which Node 20 cannot read. It runs nothing. */
export async function prepareModule(given: string): Promise<PreparedModule> {
  const path = resolve(given);
  if (!existsSync(path)) throw new InputError("does not exist.", given);
  const ownUrl = pathToFileURL(path).href;
  if (!moduleFiles(path).files.some(isTypeScript)) return { path, url: ownUrl };
  const { compileModule } = await import("./compile.js");
  const code = `${await compileModule(path)}\n//# sourceURL=${ownUrl}`;
  return { path, url: `data:text/javascript;base64,${Buffer.from(code).toString("base64")}` };
}

export async function importFunction({ path, url }: PreparedModule, name: string = "default"): Promise<UserFunction> {
  const namespace = await import(url).catch((error: unknown) => {
    throw new InputError(`cannot be loaded: ${String(error).replaceAll(url, path)}`, path);
  });
  // Node puts the exports of a CommonJS file under `default`.
  const found = [namespace[name], namespace.default?.[name]].find((value) => typeof value === "function");
  if (found) return found;
  const others = Object.keys(namespace).filter((key) => typeof namespace[key] === "function");
  const advice = others.length > 0 ? ` Set export to one of: ${others.join(", ")}.` : "";
  throw new InputError(`has no function exported as ${name}.${advice}`, path);
}
