import { InputError } from "../../model/errors";
import { noted, type Note } from "../../model/notes";
import type { Problem } from "../../model/problem";
import { objectiveOf } from "../../model/traffic";
import type { Scenario } from "../../scenario/definition/scenario";
import { refuseUnlessCaps } from "../../schedulers/shared/caps";
import { metShare } from "../cargo/cargo";
import { OnlineView } from "../online/controller";
import type { Action, Observation } from "../online/types";
import { Forecaster } from "../planning/forecaster";
import { playOracle } from "../planning/oracle";
import { loadSetting, sameArrivalsWarnings, type Setting } from "../setting";
import { Simulation, type Playback } from "../simulation";
import { oracleMeasures } from "../summary";
import { isRandom } from "../uncertainty";
import { World } from "../world/world";
import { defaultReward, shortfallPriceOf } from "./rewards";
import type { Environment, EnvironmentOptions, EpisodeInfo, Transition } from "./types";

/**
 * Makes a voyage that you step through one slot at a time, with `reset` and `step` as in Gymnasium. Use it to develop
 * or train an online scheduler. Its episodes are the trials of `replay`.
 *
 * @param source - The path of any input, a scenario, or a problem.
 * @param options - By default an action that breaks a rule is refused, the reward follows the problem's objective, and
 *   the oracle is not run.
 * @returns The environment. Call `reset` before the first `step`.
 * @example
 * ```ts
 * const environment = await createEnvironment("data/uncertain-voyage.yaml");
 * const { observation } = await environment.reset({ seed: 1 });
 * const { from, to } = observation.links[0];
 * const { reward, info } = await environment.step([{ from, to, eta: 0.5 }]);
 * console.log(reward, info.energyJ);
 * ```
 */
export async function createEnvironment(
  source: string | Scenario | Problem,
  options: EnvironmentOptions = {},
): Promise<Environment> {
  (await import("../schema.js")).checkEnvironmentOptions(options);
  const { seed, reward, trim, oracle, method, ...loading } = options;
  // The caller keeps a problem that was passed in, and could change it in the middle of an episode.
  const setting = await loadSetting(
    typeof source === "object" && source && "links" in source ? structuredClone(source) : source,
    loading,
  );
  refuseUnlessCaps(setting.problem, "createEnvironment");
  return new VoyageEnvironment({ ...setting, seed: seed ?? setting.seed }, { reward, trim, oracle, method });
}

interface Episode {
  readonly simulation: Simulation;
  readonly view: OnlineView;
  readonly world: World;
  observation: Observation;
  shortfallBits: number;
  value: number;
}

class VoyageEnvironment implements Environment {
  readonly forecast: Problem;
  readonly hasMessages: boolean;
  readonly notes: readonly string[];
  readonly codedNotes: readonly Note[];
  readonly shortfallJPerBit: number;
  // Private to the language, so that no policy finds the truth by looking inside.
  readonly #forecaster: Forecaster;
  readonly #options: EnvironmentOptions;
  #setting: Setting;
  #trial = -1;
  #episode?: Episode;
  #oracle?: { readonly world: World; readonly playback: Playback };

  constructor(setting: Setting, options: EnvironmentOptions) {
    this.#setting = setting;
    this.#options = options;
    this.#forecaster = new Forecaster(setting);
    this.forecast = structuredClone(this.#forecaster.prior);
    ({ notes: this.notes, codedNotes: this.codedNotes } = noted([...setting.notes, ...sameArrivalsWarnings(setting)]));
    this.hasMessages = this.#forecaster.hasMessages;
    this.shortfallJPerBit = shortfallPriceOf(this.forecast, this.hasMessages);
  }

  async reset({ seed }: { readonly seed?: number } = {}): Promise<Pick<Transition, "observation" | "info">> {
    if (seed !== undefined && !Number.isSafeInteger(seed))
      throw new InputError(`must be a whole number, but is ${seed}`, "seed");
    this.#setting = { ...this.#setting, seed: seed ?? this.#setting.seed };
    this.#trial = seed === undefined ? this.#trial + 1 : 0;
    const isSameWorld = this.#episode !== undefined && !isRandom(this.#setting.errors);
    const world = isSameWorld ? this.#episode!.world : World.draw(this.#setting, this.#trial);
    const [simulation, view] = [new Simulation(world), new OnlineView(this.#forecaster, this.#options.trim ?? false)];
    const observation = view.observe(simulation.past());
    this.#episode = { world, simulation, view, observation, shortfallBits: 0, value: 0 };
    return { observation, info: this.#info(simulation, []) };
  }

  async step(action: Action): Promise<Transition> {
    const episode = this.#episode;
    if (!episode || episode.simulation.isOver) {
      throw new InputError(episode ? "the voyage is over. Call reset to start another." : "call reset first.", "step");
    }
    const { simulation, view, world } = episode;
    const { orders, trimmed } = view.ordersFor(action);
    const energyBeforeJ = simulation.energyJ;
    simulation.step(orders);

    const [observation, info, terminated] = [
      view.observe(simulation.past()),
      this.#info(simulation, trimmed),
      simulation.isOver,
    ];
    const [energyJ, shortfallBits] = [info.energyJ - energyBeforeJ, info.shortfallBits - episode.shortfallBits];
    const change = info.value !== undefined && { valueChange: info.value - episode.value };
    const outcome = { energyJ, shortfallBits, ...change, observation, terminated };
    const before = episode.observation;
    Object.assign(episode, { observation, shortfallBits: info.shortfallBits, value: info.value });
    const { reward: rewardOf, oracle } = this.#options;
    const reward = rewardOf
      ? rewardOf(outcome)
      : defaultReward(this.#forecaster.prior, this.shortfallJPerBit, outcome, before);
    if (!Number.isFinite(reward))
      throw new InputError(`it must return a finite number, but returned ${reward}`, "reward");
    return {
      observation,
      reward,
      terminated,
      truncated: false,
      info: terminated && oracle ? { ...info, ...(await this.#oracleInfo(world, simulation)) } : info,
    };
  }

  #info(simulation: Simulation, trimmed: readonly string[]): EpisodeInfo {
    const { energyJ, deliveries, traffic } = simulation.playback();
    return {
      seed: this.#setting.seed,
      trial: this.#trial,
      energyJ,
      demandMetShare: metShare(deliveries),
      shortfallBits: simulation.cargo.overdueBits(),
      ...traffic,
      trimmed,
    };
  }

  async #oracleInfo(world: World, simulation: Simulation): Promise<Partial<EpisodeInfo>> {
    if (this.#oracle?.world !== world) {
      this.#oracle = {
        world,
        playback: await playOracle(world, { method: this.#options.method }),
      };
    }
    return oracleMeasures(simulation.playback(), this.#oracle.playback, objectiveOf(world.problem));
  }
}
