import type { Command } from "commander";
import { seeksPlainEnergy } from "../model/traffic";
import { measureOf } from "../text/objective";
import { counted } from "../text/wording";
import { EXIT, printable } from "./exit";
import { addInputOptions, INPUT_HELP, loadOptions, type InputFlags } from "./input-options";

const HELP = `
Constraints:
  (2b) a ship is on one link a slot at most    (2e) eta is from 0 to 1
  (2c) a band has N links a slot at most       (2f) demands and uploads arrive in time
  (2d) the link exists                         (2g) a ship sends only what it holds

With messages, (2f) and (2g) hold for each of them, and these are checked too:
  (message) a row names a message              (storage) a relay's storage holds its data
  (life)    it is sent from its release        (budget)  the energy budget is kept
            to its deadline                    (user)    your own constraints hold
  (battery) no battery runs empty

The exit code is 0 for a feasible schedule and 1 for one that breaks a constraint.

Example:
  sealane verify out/strait/problem.json out/strait/schedule.csv`;

export function register(program: Command): void {
  const command = program
    .command("verify")
    .summary("check a schedule against every constraint")
    .description("Lists each constraint that a schedule breaks, or prints its energy and the value of the objective.")
    .argument("<problem>", INPUT_HELP)
    .argument(
      "<schedule>",
      "a table with slot, from, to, eta and optionally power_w, band, direction and message, or a result's folder",
    );
  addInputOptions(command).addHelpText("after", HELP).action(run);
}

async function run(problemPath: string, schedulePath: string, flags: InputFlags): Promise<void> {
  const { openInput, problemOf, loadSchedule, verify } = await import("./library.js");
  const options = loadOptions(flags);
  const problem = await problemOf(await openInput(problemPath, options));
  const { feasible, energyJ, value, violations } = verify(problem, await loadSchedule(schedulePath, problem, options));
  const { label, unit } = measureOf(problem);
  const scores = [
    ...(seeksPlainEnergy(problem) ? [] : [`${label}: ${Number(value.toPrecision(12))} ${unit}`.trim()]),
    `Energy: ${Number(energyJ.toPrecision(12))} J`,
  ];
  if (feasible) return console.log(`Feasible. ${scores.join(". ")}`);
  console.log(printable(violations.map((violation) => violation.message).join("\n")));
  console.log(`Not feasible: ${counted(violations.length, "violation")}.`);
  process.exitCode = EXIT.violation;
}
