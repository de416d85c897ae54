// A node's battery, and the sunshine that charges it.
import { DAY_MS } from "../../files/dates";
import type { EnergyAccount } from "../../model/problem";
import type { OwnSettings } from "../definition/node-schemas";
import { slotTimeMs, type Timeline } from "./timeline";

type GivenAccount = Pick<OwnSettings, "battery" | "energyWeight">;
type Sunshine = Exclude<NonNullable<GivenAccount["battery"]>["harvest"], number | undefined>;

/** `lonDeg` is where the node starts. It sets the hours of daylight, unless the scenario gives them. */
export function energyAccountOf(
  { battery, energyWeight }: GivenAccount,
  timeline: Timeline,
  lonDeg: number,
): Pick<EnergyAccount, "battery" | "energyWeight"> {
  const weighted = energyWeight === undefined ? {} : { energyWeight };
  if (!battery) return weighted;
  const { capacity, initial = capacity!, harvest } = battery;
  const harvestW = typeof harvest === "object" ? solarHarvestW(harvest, timeline, lonDeg) : harvest;
  return {
    ...weighted,
    battery: {
      initialJ: initial,
      ...(capacity !== undefined && { capacityJ: capacity }),
      ...(harvestW !== undefined && { harvestW }),
    },
  };
}

/** By slot: the mean of a power that follows half a sine wave from sunrise to sunset, and is 0 at night. */
function solarHarvestW({ peak, sunrise, sunset }: Sunshine, timeline: Timeline, lonDeg: number): number[] {
  const sunriseMs = sunrise ?? DAY_MS * (1 / 4 - lonDeg / 360);
  const daylightMs = sunset === undefined ? DAY_MS / 2 : (sunset - sunriseMs + DAY_MS) % DAY_MS;
  const firstSunriseMs = sunriseMs + DAY_MS * Math.floor((timeline.startMs - sunriseMs) / DAY_MS);
  const dailyJ = (2 / Math.PI) * peak * (daylightMs / 1000);
  const daysHarvestedBy = (slot: number): number => {
    const sinceMs = slotTimeMs(timeline, slot, 0) - firstSunriseMs;
    const phase = Math.PI * Math.min(1, (sinceMs % DAY_MS) / daylightMs);
    return Math.floor(sinceMs / DAY_MS) + (1 - Math.cos(phase)) / 2;
  };
  return Array.from(
    { length: timeline.slots },
    (_, slot) => (dailyJ * (daysHarvestedBy(slot + 1) - daysHarvestedBy(slot))) / timeline.slotSeconds,
  );
}
