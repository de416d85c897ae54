import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { DRAWN_MARK, NEEDS_BROWSER, openPage } from "./support/browser.mjs";
import { startLab } from "./support/lab.mjs";
import { ROOT, scratchDir, userEnv } from "./support/project.mjs";

const QUICK_START = "notebooks/01-quick-start.ipynb";

/** A home folder whose own Jupyter settings, if they were read, would turn the token off. */
function usersHome() {
  const home = scratchDir();
  mkdirSync(join(home, ".jupyter"));
  writeFileSync(join(home, ".jupyter", "jupyter_server_config.py"), 'c.IdentityProvider.token = ""\n');
  const env = userEnv({ HOME: home, USERPROFILE: home, JUPYTER_CONFIG_DIR: join(home, ".jupyter") });
  return { home, env: { ...env, npm_config_update_notifier: "false" } };
}

/** JupyterLab saves by itself, so it gets a copy. The copy has no outputs: whatever is drawn comes from this run. */
function copyWithoutOutputs(t) {
  const notebook = JSON.parse(readFileSync(join(ROOT, QUICK_START), "utf8"));
  const code = notebook.cells.filter((cell) => cell.cell_type === "code");
  const figures = code.flatMap((cell) => cell.outputs).filter(({ data }) => data?.["application/vnd.plotly.v1+json"]);
  for (const cell of code) Object.assign(cell, { outputs: [], execution_count: null });
  const path = `out/quick-start-${process.pid}.ipynb`;
  mkdirSync(join(ROOT, "out"), { recursive: true });
  writeFileSync(join(ROOT, path), JSON.stringify(notebook));
  t.after(() => rmSync(join(ROOT, path)));
  return { path, codeCells: code.length, figures: figures.length };
}

test("npm start serves JupyterLab, in which the quick start runs and draws its figures", NEEDS_BROWSER, async (t) => {
  const { home, env } = usersHome();
  const { page, seen } = await openPage(t);
  const { url, log } = await startLab(t, ROOT, env);
  assert.equal(url.pathname, `/lab/tree/${QUICK_START}`);
  assert.equal((await fetch(new URL("/api/contents", url))).status, 403, "the token is required");

  const copy = copyWithoutOutputs(t);
  await page.goto(`${url.origin}/lab/workspaces/test/tree/${copy.path}${url.search}&reset`);
  await page.getByText("TypeScript (Sealane) | Idle").waitFor();
  await page.getByRole("menuitem", { name: "Run", exact: true }).click();
  await page.locator('.lm-Menu [data-command="runmenu:run-all"]').click();

  const errors = page.locator('[data-mime-type="application/vnd.jupyter.stderr"]');
  const lastPrompt = page.locator(".jp-InputPrompt", { hasText: `[${copy.codeCells}]` });
  await lastPrompt.or(errors).first().waitFor({ state: "attached" });
  await page.getByText("TypeScript (Sealane) | Idle").waitFor();
  assert.deepEqual(await errors.allTextContents(), []);

  const figures = page.locator(".jp-RenderedPlotly");
  assert.ok(copy.figures >= 2);
  assert.equal(await figures.count(), copy.figures);
  for (const figure of await figures.all()) {
    await figure.hover();
    await figure.locator(DRAWN_MARK).first().waitFor({ state: "attached" });
  }

  assert.deepEqual(seen.outsideRequests, []);
  assert.doesNotMatch(log(), /Traceback|unknown msg_type/);
  assert.equal(await page.getByText("Jupyter news").count(), 0);
  assert.deepEqual(readdirSync(join(home, ".jupyter")), ["jupyter_server_config.py"]);
  for (const name of [".ipython", ".local", "Library", "AppData/Roaming/jupyter"]) {
    assert.ok(!existsSync(join(home, name)), `${name} was made in the user's home`);
  }
});
