import { didYouMean } from "../../text/suggest";

/** The property of the global object through which compiled cells reach their names. */
export const SHARED = "__sealaneNames";

/**
 * The values of the names that cells declare. A name that none has declared means the global of that name.
 * They are kept off the global object, where a cell's `const performance` or `const URL` would break every library.
 */
export class Scope {
  private readonly values: Record<string, unknown>;

  /** @param given What cells may use beside the globals, such as `require`. */
  constructor(given: object) {
    const undeclared = new Proxy(Object.create(null), {
      has: (_, name) => name in globalThis,
      get: (_, name) => {
        if (name in globalThis) return Reflect.get(globalThis, name);
        throw new ReferenceError(
          `${String(name)} is not defined.${didYouMean(String(name), Object.keys(this.values))}`,
        );
      },
    });
    // A proxy is too slow for `Math` in a loop.
    const globals = Object.create(undeclared);
    for (const name of Object.getOwnPropertyNames(globalThis)) {
      defineGetter(globals, name, () => (globalThis as Record<string, unknown>)[name]);
    }
    this.values = Object.assign(Object.create(globals), given);
    Object.defineProperty(globalThis, SHARED, { value: this.values });
  }

  has(name: string): boolean {
    return Object.hasOwn(this.values, name);
  }

  set(name: string, value: unknown): void {
    this.values[name] = value;
  }

  /** Makes a name stand for whatever `read` gives at each use, until a cell declares it again. */
  bind(name: string, read: () => unknown): void {
    defineGetter(this.values, name, read);
  }
}

/** A message of V8 with the names as the user wrote them, and not as they were compiled. */
export function withPlainNames(message: string): string {
  const scope = String.raw`\(globalThis\.${SHARED} \?\? globalThis\)\.`;
  return message.replace(new RegExp(String.raw`\(0 ?, ${scope}([^)]+)\)|${scope}`, "g"), "$1");
}

function defineGetter(owner: object, name: string, get: () => unknown): void {
  const common = { configurable: true, enumerable: true };
  function set(this: object, value: unknown): void {
    Object.defineProperty(this, name, { ...common, value, writable: true });
  }
  Object.defineProperty(owner, name, { ...common, get, set });
}
