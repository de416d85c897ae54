import { InvalidArgumentError, Option, type Command } from "commander";
import { descriptionOf, LINK_ROLES, LINK_VALUES, type Axis } from "../formats/links/link-source";
import type { LoadOptions } from "../formats/load-options";
import { CHANNEL_MODELS } from "../propagation/propagation";
import { parseNumber } from "../text/numbers";
import { COLUMN_ROLES } from "../tracks/options";
import { addReadingOptions, readingOptions } from "./tracks";

export const INPUT_HELP = "a problem file or its folder, a scenario, a track file, or a table or array of links";

export type InputFlags = Parameters<typeof readingOptions>[0] & Omit<LoadOptions, "columns">;

/** The options that say what a track file or a bare dataset does not. Add them after the command's own. */
export function addInputOptions(command: Command): Command {
  command
    .optionsGroup("For a track file:")
    .option("--station <lat,lon>", "where the shore station is, in degrees (required)")
    .addOption(new Option("--model <name>", "channel model (default: round-earth)").choices(CHANNEL_MODELS))
    .option("--land <height>", 'height of what stands on the land (default: 15 m), or "none"')
    .option("--accept-loss", "go on with a warning, even if the file seems misread");
  command.optionsGroup("For a track file, or a table or array of links:");
  return addReadingOptions(command, [...new Set([...COLUMN_ROLES, ...LINK_ROLES])])
    .option("--start <time>", "start of the plan, such as 2020-06-30T00:00Z (default: the first fix or sample)")
    .option("--end <time>", "end of the plan (default: the last fix or sample)")
    .option("--demand <amount>", 'data for each ship, such as "500 MB" (required for links)')
    .option("--slot <duration>", 'length of a slot, such as "30 s"; the samples in each are averaged')
    .option("--subcarriers <count>", "the most links in use in one slot (default: 10)", wholeNumber(1))
    .optionsGroup("For a table or array of links:")
    .addOption(new Option("--holds <kind>", "what its values are").choices(LINK_VALUES))
    .option("--wide <pattern>", 'each column that matches, such as "SNR_*", is one ship\'s link from the station')
    .option("--where <column=cell,...>", "read only the rows with these cells", parseWhere)
    .option("--missing <value,...>", "values that stand for no sample, such as -999", parseList)
    .option("--fill-gaps <duration>", "a gap up to this long keeps the rate before it (default: a gap has no link)")
    .option("--first-slot <number>", "the number of a table's first slot (default: 0)", wholeNumber(0))
    .option("--shore <id,...>", "which ids are stations (default: the nodes that never receive)", parseList)
    .option("--variable <name>", "which array of a .npz, .mat, HDF5 or netCDF file")
    .option(
      "--axes <order>",
      "order of the array's axes, such as slot,from,to, or slot,to for a matrix with a row for each slot",
      (text) => text.split(/[\s,]+/) as Axis[],
    )
    .option("--bandwidth <frequency>", "bandwidth of one subcarrier (default: 2 MHz)")
    .option("--noise <power>", 'noise and interference in a subcarrier, such as "-91 dBm" (default: thermal + 20 dB)')
    .addOption(new Option("--decimal <mark>", "the decimal mark, where 1,234 could mean either").choices([".", ","]))
    .optionsGroup("For any input:")
    .option("--modem <name>", 'what turns an SNR into a rate: shannon, nr (5G), "{gap: 3 dB}", or a table\'s file');
}

export function loadOptions(flags: InputFlags): LoadOptions {
  const { station, model, land, demand, slot, subcarriers, shore, bandwidth, noise, modem } = flags;
  const own = { station, model, land, demand, slot, subcarriers, shore, bandwidth, noise, modem };
  return { ...readingOptions(flags), ...descriptionOf(flags), ...own };
}

function parseList(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())];
}

function parseWhere(text: string, earlier: object = {}): object {
  const pairs = text.split(/,(?=[^,]+=)/).map((pair) => {
    const [, column, cell] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (column === undefined) throw new InvalidArgumentError("Write COLUMN=CELL, such as direction=DL.");
    return [column.trim(), cell.trim()];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

export const FORCE_HELP = "replace files that Sealane did not write, or that were edited since";

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`It must be a whole number of ${least} or more.`);
  };
}

export function positiveNumber(text: string): number {
  const value = parseNumber(text);
  if (value > 0 && value < Infinity) return value;
  throw new InvalidArgumentError("It must be a number above 0.");
}

/** `0.01` or `1%` */
export function share(text: string): number {
  const value = text.endsWith("%") ? parseNumber(text.slice(0, -1)) / 100 : parseNumber(text);
  if (value >= 0 && value < 1) return value;
  throw new InvalidArgumentError("It must be from 0 to below 1, or a percentage such as 1%.");
}
