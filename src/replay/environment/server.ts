import { InputError } from "../../model/errors";
import { notesOf } from "../../model/notes";
import type { Observation } from "../online/types";
import { createEnvironment } from "./environment";
import type { Environment, EnvironmentOptions, Transition } from "./types";
import { Vectors } from "./vectors";

const PROTOCOL = "sealane-environment/1";

/** One line of JSON. The first opens the environment, and each gets one line in reply. */
type EnvironmentRequest =
  | { readonly open: string; readonly protocol: string; readonly options: EnvironmentOptions }
  | { readonly reset: { readonly seed?: number } }
  | { readonly step: readonly number[] };

/** Serves the environment to another language, as vectors. Bad input is answered with `{ error }`, and changes nothing. */
export class EnvironmentServer {
  private opened?: { readonly environment: Environment; readonly vectors: Vectors };
  private observation?: Observation;

  async answer(line: string): Promise<string> {
    try {
      return JSON.stringify(await this.serve(JSON.parse(line)));
    } catch (error) {
      if (error instanceof InputError || error instanceof SyntaxError) return JSON.stringify({ error: error.message });
      throw error;
    }
  }

  private async serve(request: EnvironmentRequest): Promise<object> {
    if ("open" in request) {
      if (request.protocol !== PROTOCOL)
        throw new InputError(`this Sealane speaks ${PROTOCOL}. Install its python folder again.`);
      // A mask for each ship cannot say what the ships may do together, so conflicts are trimmed.
      const environment = await createEnvironment(request.open, { ...request.options, trim: true });
      const vectors = new Vectors(environment.forecast, environment.hasMessages);
      this.opened = { environment, vectors };
      const { forecast, notes, shortfallJPerBit } = environment;
      const { observationSize, actionSizes, partners } = vectors;
      return {
        observationSize,
        actionSizes,
        partners,
        ships: forecast.ships.map(({ id }) => id),
        notes,
        codedNotes: notesOf(environment),
        shortfallJPerBit,
      };
    }
    if (!this.opened) throw new InputError("the first request must be open");
    const { environment, vectors } = this.opened;
    if ("reset" in request) return this.reply(await environment.reset(request.reset));
    const { actionSizes } = vectors;
    const fits =
      request.step?.length === actionSizes.length &&
      request.step.every((value, k) => Number.isInteger(value) && value >= 0 && value < actionSizes[k]);
    if (!fits) throw new InputError(`it must be ${actionSizes.length} whole numbers within the action space`, "action");
    return this.reply(await environment.step(this.observation ? vectors.decode(request.step, this.observation) : []));
  }

  private reply({ observation, ...rest }: Pick<Transition, "observation">): object {
    this.observation = observation;
    const { values, mask } = this.opened!.vectors.encode(observation);
    const [valuesText, maskText] = [values, mask].map(({ buffer }) => Buffer.from(buffer).toString("base64"));
    return { observation: valuesText, mask: maskText, ...rest };
  }
}
