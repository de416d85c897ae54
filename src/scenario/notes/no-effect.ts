// A key that changes nothing, given the others, would draw a flat line in a sweep. Each one gets a warning.
import { note, type Note } from "../../model/notes";
import { someIds } from "../../text/wording";
import type { Settings } from "../definition/schema";
import type { Member } from "../fleet/member";
import type { Voyage } from "../voyage/voyage";
import { checkChannelKeys, checkRadioKeys } from "./no-effect-channel";
import { checkAmountKeys, checkNodeKeys, checkTrafficKeys } from "./no-effect-fleet";

export function noEffectWarnings(settings: Settings, voyage: Voyage, members: readonly Member[]): Note[] {
  const reasons = new Map<string, string>();
  const idle = (path: string, given: object | undefined, keys: readonly string[], reason: string | false): void => {
    for (const key of keys) {
      const name = [path, key].filter(Boolean).join(".");
      if (reason && given && (key === "" || Object(given)[key] !== undefined) && !reasons.has(name))
        reasons.set(name, reason);
    }
  };
  for (const check of [checkChannelKeys, checkRadioKeys, checkAmountKeys, checkTrafficKeys, checkNodeKeys]) {
    check({ settings, voyage, members, idle });
  }
  return [...new Set(reasons.values())].map((reason) => {
    const names = [...reasons.keys()].filter((name) => reasons.get(name) === reason);
    return note("no-effect", `${someIds(names)} ${names.length === 1 ? "has" : "have"} no effect, because ${reason}.`);
  });
}
