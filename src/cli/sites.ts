import { Option, type Command } from "commander";
import { METHODS, type Method } from "../schedulers/options";
import type { RankedSite, SiteOptions } from "../siting";
import { percentText, quantityText } from "../text/units";
import { EXIT, printable } from "./exit";
import {
  addInputOptions,
  FORCE_HELP,
  loadOptions,
  positiveNumber,
  share,
  wholeNumber,
  type InputFlags,
} from "./input-options";
import { printFacts, printNotes, withStatusLine } from "./terminal";

interface Flags extends InputFlags, Pick<SiteOptions, "count" | "move" | "add"> {
  site?: string[];
  along?: string[];
  method: Method;
  timeLimit?: number;
  gap?: number;
  out: string;
  force?: boolean;
}

const HELP = `
The ships and their demands stay those of the input. If no site meets them, the exit code is 3.

Examples:
  sealane sites data/strait.yaml --site Dover=51.13,1.34 --site Calais=50.97,1.85
  sealane sites harbour.csv --station 40.7033,-74.017 --along 40.70,-74.00 --along 40.61,-74.04 --count 6`;

const collect = (text: string, before: string[] = []): string[] => [...before, text];

export function register(program: Command): void {
  const command = program
    .command("sites")
    .summary("rank places for a station by the fleet's energy")
    .description("Solves the input once for each candidate site of a station. Writes sites.html and sites.csv.")
    .argument("<input>", "a scenario or a track file")
    .option("--site <[name=]lat,lon>", "a candidate; give it once for each", collect)
    .option("--along <lat,lon>", "a point on a stretch of coast; give it twice or more", collect)
    .option("--count <sites>", "how many candidates to place on that stretch (default: 8)", wholeNumber(1))
    .option("--move <id>", "the station that moves (default: the first)")
    .option("--add", "keep that station, and add one like it at each site")
    .addOption(
      new Option("--method <name>", "how to find each schedule; see sealane solve --help")
        .choices(METHODS)
        .default("joint"),
    )
    .option("--time-limit <seconds>", "joint and exact: the longest that one site may take", positiveNumber)
    .option("--gap <share>", "joint and exact: stop once proved this near the optimum, such as 1%", share)
    .option("--out <folder>", "where to write", "out")
    .option("--force", FORCE_HELP);
  addInputOptions(command).addHelpText("after", HELP).action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { rankSites, reportWriter, siteRows, sitesPlot, tableText } = await import("./site-library.js");
  const { along, count, move, add, method, timeLimit: timeLimitSeconds, gap: targetGap } = flags;
  const load = loadOptions(flags);
  const write = await reportWriter("sites", path, load, flags);
  const sites = flags.site?.map((text) => {
    const split = text.lastIndexOf("=");
    return split < 0 ? text : { id: text.slice(0, split), position: text.slice(split + 1) };
  });
  const ranking = await withStatusLine((show) => {
    const onSite = (done: number, all: number): void => show(`${done} of ${all} solved`);
    return rankSites(path, {
      load,
      sites,
      along,
      count,
      move,
      add,
      solve: { method, timeLimitSeconds, targetGap },
      onSite,
    });
  });
  const rows = siteRows(ranking);
  const table = ranking.sites.map((site, k) => readable(site, Object.values(rows[k]).slice(2, 4).join(", ")));
  const blocks = [
    { kind: "figure", figure: sitesPlot(ranking) },
    { kind: "table", rows: table },
  ] as const;
  const written = await write(rows, blocks, ranking);
  printNotes(ranking);
  console.log(printable(`${tableText(table)}\n`));
  printFacts({ Wrote: written.join(", ") });
  if (ranking.sites[0].energyJ !== undefined) return;
  console.error("sealane: No schedule was found from any site. Lower the demand, or add a station with --add.");
  process.exitCode = EXIT.noSchedule;
}

function readable({ rank, id, status, energyJ, saving, servedShare }: RankedSite, position: string): object {
  return {
    Rank: rank,
    Site: id,
    Position: position,
    Energy: energyJ === undefined ? status : quantityText(energyJ, "J"),
    Saving: saving === undefined ? "" : percentText(saving),
    ...(servedShare !== undefined && { Serves: `${percentText(servedShare)} of each demand` }),
  };
}
