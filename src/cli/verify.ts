import type { Command } from "commander";
import { seeksPlainEnergy } from "../model/traffic";
import { measureOf } from "../text/objective";
import { counted } from "../text/wording";
import { EXIT, printable } from "./exit";
import { addInputOptions, INPUT_HELP, loadOptions, type InputFlags } from "./input-options";

const HELP = `
A schedule has a row for each link in use. Its eta is the share of the slot in
which that link sends.

Each violation ends with the code of its rule. The first six codes are the
equation numbers of the source paper.
  (2b)       a ship has one radio, so it is on at most one link in a slot
  (2c)       a slot has no more links than subcarriers, in each band
  (2d)       the link exists
  (2e)       eta is from 0 to 1
  (2f)       demands, uploads and messages arrive in time
  (2g)       a node sends only data that it holds
  (message)  each row carries a message of the problem
  (life)     a message is sent only from its release to its deadline
  (battery)  no battery runs empty
  (storage)  a relay's storage holds what it carries for others
  (budget)   the energy budget is kept
  (user)     your own constraints hold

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
  console.log(
    `Not feasible: ${counted(violations.length, "violation")}. "sealane verify --help" explains the codes in brackets.`,
  );
  process.exitCode = EXIT.violation;
}
