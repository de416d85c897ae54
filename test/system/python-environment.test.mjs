import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { createEnvironment, createProblem, saveProblem } from "../../dist/index.js";
import { Vectors } from "../../dist/replay/environment/vectors.js";
import { pythonWithEnvironment } from "../../scripts/python-tools.mjs";
import { ROOT, run, scratchDir } from "./support/project.mjs";

const python = pythonWithEnvironment();
const VOYAGE = join(ROOT, "data", "uncertain-voyage.yaml");
const START = `import json, sys, warnings, gymnasium, numpy, sealane_gym
env = gymnasium.make("Sealane-v0", source=sys.argv[1]).unwrapped
`;

async function printed(code) {
  const { status, stdout, output } = await run(python, ["-c", START + code, VOYAGE], { cwd: scratchDir() });
  assert.equal(status, 0, output);
  return stdout;
}

test("the environment passes Gymnasium's check_env without a warning, and reports bad input", async () => {
  const output = await printed(`
from gymnasium.utils.env_checker import check_env
warnings.simplefilter("error")
check_env(env)
for mistake in (lambda: env.step([99]), lambda: sealane_gym.SealaneEnv("missing.yaml")):
    try: mistake()
    except sealane_gym.SealaneError as error: print(error)`);
  assert.match(output, /^action: it must be \d+ whole numbers.*\nmissing.yaml: /);
});

test("an episode from Python has the numbers of the same episode in TypeScript", async () => {
  const { actions, rewards, energyJ } = JSON.parse(
    await printed(`
_, info = env.reset(seed=7)
env.action_space.seed(1)
actions, rewards, done = [], [], False
while not done:
    actions.append(env.action_space.sample(mask=info["action_mask"]).tolist())
    _, reward, done, _, info = env.step(actions[-1])
    rewards.append(reward)
print(json.dumps({"actions": actions, "rewards": rewards, "energyJ": info["energyJ"]}))`),
  );
  const environment = await createEnvironment(VOYAGE, { trim: true });
  const vectors = new Vectors(environment.forecast);
  let step = await environment.reset({ seed: 7 });
  for (const [slot, action] of actions.entries()) {
    step = await environment.step(vectors.decode(action, step.observation));
    assert.equal(step.reward, rewards[slot]);
  }
  assert.ok(step.terminated && energyJ > 0 && step.info.energyJ === energyJ);
});

test("unseeded copies sail through different worlds, and seeded ones repeat", async () => {
  await printed(`
copies = gymnasium.make_vec("Sealane-v0", 2, source=sys.argv[1])
first, second = copies.reset()[1], copies.reset()[1]
assert first["seed"][0] != first["seed"][1], first["seed"]
assert list(second["seed"]) == list(first["seed"]) and list(second["trial"]) == [1, 1]
assert list(copies.reset(seed=5)[1]["seed"]) == [5, 6]
assert sealane_gym.SealaneEnv(sys.argv[1], seed=0).reset()[1]["seed"] == 0`);
});

test("the environment fits the ways in which learning libraries ask for pictures and masks", async () => {
  await printed(`
# Stable-Baselines3 asks for pictures, and does without them after a TypeError.
try: gymnasium.make("Sealane-v0", source=sys.argv[1], render_mode="rgb_array")
except TypeError as error: assert isinstance(error, sealane_gym.SealaneError)
else: assert False, "it has no pictures to give"

env.reset(seed=1)
space, mask = env.action_space, env.action_masks()
starts = numpy.cumsum(space.nvec) - space.nvec
space.seed(1)
actions = [space.sample(mask) for _ in range(50)]
assert not mask.all() and all(mask[starts + action].all() for action in actions)
space.seed(1)
assert (space.sample(tuple(numpy.split(mask.astype("int8"), starts[1:]))) == actions[0]).all()`);
});

test("Sealane's warnings become Python's, and its other notes do not", async () => {
  const path = join(scratchDir(), "idle.json");
  const problem = createProblem({
    slots: 1,
    slotSeconds: 10,
    subcarriers: 1,
    stations: [{ id: "BS", powerW: 10 }],
    ships: [{ id: "A", powerW: 1, demandBits: 100 }],
    links: [{ slot: 0, from: "BS", to: "A", rateBps: 50 }],
  });
  await saveProblem({ ...problem, notes: ["A choice was made.", "Warning: look here."] }, path);
  const output = await printed(`
with warnings.catch_warnings(record=True) as raised:
    sealane_gym.SealaneEnv(${JSON.stringify(path)})
print(json.dumps([str(warning.message) for warning in raised]))`);
  assert.deepEqual(JSON.parse(output), ["look here."]);
});

test(
  "a killed parent leaves no process behind",
  { skip: process.platform !== "linux" && "it reads /proc" },
  async () => {
    const code = `${START}env.reset()\nprint(env._simulator._process.pid, flush=True)\ninput()`;
    const parent = spawn(python, ["-c", code, VOYAGE], { stdio: ["pipe", "pipe", "ignore"] });
    const pid = Number(await once(parent.stdout, "data"));
    const isRunning = () => {
      try {
        return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
      } catch {
        return false;
      }
    };
    assert.ok(isRunning());
    parent.kill("SIGKILL");
    for (let waits = 0; waits < 600 && isRunning(); waits++) await setTimeout(100);
    assert.ok(!isRunning());
  },
);

test("with messages the spaces hold, and the rewards add up to the throughput", async () => {
  await printed(`
from gymnasium.utils.env_checker import check_env
env = gymnasium.make("Sealane-v0", source=${JSON.stringify(join(ROOT, "data", "solar-buoys.yaml"))}).unwrapped
warnings.simplefilter("error")
check_env(env)
_, info = env.reset(seed=1)
env.action_space.seed(1)
total, done = 0, False
while not done:
    observation, reward, done, _, info = env.step(env.action_space.sample(mask=info["action_mask"]))
    assert env.observation_space.contains(observation)
    total += reward
assert total > 0 and numpy.isclose(total, info["value"])`);
});
