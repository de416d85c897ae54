import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ensureJupyter } from "../../../dist/notebook/jupyter/environment.js";
import { ROOT, run, scratchDir } from "../support/project.mjs";

test("Jupyter keeps its runtime files where JUPYTER_RUNTIME_DIR says, and otherwise in .venv", async (t) => {
  const usersEnv = process.env;
  t.after(() => (process.env = usersEnv));
  const runtimeDirWith = async (value) => {
    process.env = { ...usersEnv, JUPYTER_RUNTIME_DIR: value };
    return (await ensureJupyter(ROOT)).env.JUPYTER_RUNTIME_DIR;
  };
  // Notebooks run in their own folders, where a relative path would mean something else.
  assert.equal(await runtimeDirWith("elsewhere"), join(process.cwd(), "elsewhere"));
  assert.equal(await runtimeDirWith(""), join(ROOT, ".venv", "sealane-runtime"));
});

test(
  "a kernel ends with its parent, even where it keeps the parent's id as on Windows",
  { skip: process.platform === "win32" && "it uses Unix sockets" },
  async () => {
    const cwd = scratchDir();
    const ports = { shell_port: 1, iopub_port: 2, stdin_port: 3, control_port: 4, hb_port: 5 };
    writeFileSync(join(cwd, "connection.json"), JSON.stringify({ transport: "ipc", ip: "kernel", key: "", ...ports }));
    const endedPid = spawnSync(process.execPath, ["--version"]).pid;
    writeFileSync(join(cwd, "windows.cjs"), `Object.defineProperty(process, "ppid", { get: () => ${endedPid} });`);
    const args = ["-r", "./windows.cjs", join(ROOT, "dist/notebook/kernel/main.js"), "connection.json"];
    const { status, output } = await run(process.execPath, args, { cwd, timeout: 60_000 });
    assert.deepEqual([status, output], [0, ""]);
  },
);

test("a checkout has LF line ends, even where git is set to write CRLF", () => {
  const cwd = scratchDir();
  const git = (...args) => execFileSync("git", ["-c", "core.autocrlf=true", ...args], { cwd, stdio: "ignore" });
  copyFileSync(join(ROOT, ".gitattributes"), join(cwd, ".gitattributes"));
  writeFileSync(join(cwd, "voyage.yaml"), "a: 1\n");
  git("init");
  git("add", ".");
  rmSync(join(cwd, "voyage.yaml"));
  git("checkout", "voyage.yaml");
  assert.equal(readFileSync(join(cwd, "voyage.yaml"), "utf8"), "a: 1\n");
});
