import { InputError } from "../../model/errors";

const KEY_PATH = /^[A-Za-z]\w*(\.[A-Za-z]\w*|\.\d+|\[\d+\])*$/;
const RESERVED = ["constructor", "prototype"];

/** `stations[0].power` and `stations.0.power` both give `["stations", 0, "power"]`. */
export function parseKeyPath(text: string): (string | number)[] {
  const keys = text.split(/[.[\]]+/).filter((key) => key !== "");
  if (!KEY_PATH.test(text) || keys.some((key) => RESERVED.includes(key))) {
    throw new InputError(`"${text}" is not a key of a scenario, such as subcarriers or stations[0].power`);
  }
  return keys.map((key) => (/^\d/.test(key) ? Number(key) : key));
}

/** A copy of `root` in which each key path holds its new value. `null` removes a key. `root` is left as it was. */
export function withChanges<T>(root: T, changes: Readonly<Record<string, unknown>>): T {
  let changed: unknown = root;
  for (const [text, value] of Object.entries(changes)) changed = withValue(changed, parseKeyPath(text), value, text);
  return changed as T;
}

function withValue(node: unknown, [key, ...rest]: (string | number)[], value: unknown, text: string): unknown {
  if (key === undefined) return value;
  if (typeof key === "number") {
    if (!Array.isArray(node) || key >= node.length) throw new InputError(`the scenario has no item ${key} in ${text}`);
    return node.map((item, index) => (index === key ? withValue(item, rest, value, text) : item));
  }
  if (Array.isArray(node)) {
    throw new InputError(`in ${text}, a list comes before "${key}". Say which item is meant, as in stations[0].power.`);
  }
  if (node !== undefined && (typeof node !== "object" || node === null)) {
    throw new InputError(`in ${text}, what comes before "${key}" is a single value, ${node}. Set it as a whole.`);
  }
  const copy: Record<string, unknown> = { ...node };
  if (value === null && rest.length === 0) delete copy[key];
  else copy[key] = withValue(Object.hasOwn(copy, key) ? copy[key] : undefined, rest, value, text);
  return copy;
}
