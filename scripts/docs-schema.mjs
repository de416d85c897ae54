// Writes the JSON Schema of scenarios and the reference of their keys, both from the schema that checks a scenario.
//
//   npm run docs:keys
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { ensureBuilt, ROOT } from "./setup.mjs";

const isCommand = process.argv[1] === fileURLToPath(import.meta.url);
if (isCommand) ensureBuilt();
const { z } = await import("zod");
const { parse } = await import("yaml");
const { scenarioSchemas } = await import("../dist/scenario/definition/schema.js");
const { uncertainty } = await import("../dist/replay/schema.js");

/** The page explains these once, in words, and gives them no tables. */
const WITHOUT_TABLE = ["position", "waypoints", "area", "columns"];
/** Their tables come first, so that the keys which nodes share are explained where a reader looks for them. */
const LEADING = [
  "time",
  "radio",
  "channel",
  "land",
  "stations",
  "lanes",
  "ships",
  "shipDefaults",
  "services",
  "traffic",
  "tracks",
];

const INTRODUCTION = `<!-- Written by \`npm run docs:keys\` from the schema in src/scenario/definition. Edit it there. -->

# Scenario keys

This page lists every key of a scenario file, with its meaning and its default. To learn how to write a scenario, start
with [Scenarios](scenarios.md).

Your editor can complete the keys, explain them and mark a mistyped one. Start the file with a line that leads to
[the JSON Schema](../data/scenario.schema.json), which every workspace has in its folder \`data\`. The path is relative to
your file. The line is read by any editor that uses the YAML language server, such as VS Code with Red Hat's YAML extension.

\`\`\`yaml
# yaml-language-server: $schema=scenario.schema.json
format: sealane-scenario/3
stations:
  - { id: Dover, position: [51.132, 1.339], height: 100 m }
ships:
  - { id: Dredger, position: [51.01, 1.75], demand: 70 MB }
\`\`\`

The editor checks the keys and the kinds of their values. Sealane checks units, ranges and combinations when it reads the file.

Values are written in three ways:

- A **quantity** is a number with its unit, such as \`1.9 GHz\`, \`12 knots\` or \`500 MB\`. A bare number is in SI units, and
  in bits for data, dB for ratios and degrees for angles.
- A **position** is \`[51.132, 1.339]\`, \`{ lat: 51.132, lon: 1.339 }\` or \`"51°07.9'N 1°20.3'E"\`, with the latitude first.
  On a plane, it is \`[x, y]\` or \`{ x, y }\`.
- A **moment** is a date and time, a clock time on the first day (\`"08:30"\`), or a time since the start (\`20 min\`).`;

/** The text of each generated file, by its path in the project. */
export function schemaFiles() {
  const { earth, plane } = scenarioSchemas();
  const schema = eitherOf(jsonSchemaOf(earth), jsonSchemaOf(plane));
  // Replay checks this key, so the scenario's own schema lets anything through.
  Object.assign(schema.properties.uncertainty, jsonSchemaOf(uncertainty));
  const header = { $schema: "http://json-schema.org/draft-07/schema#", title: "Sealane scenario" };
  return {
    "data/scenario.schema.json": `${JSON.stringify({ ...header, ...mapSchemas(schema, forEditors) }, null, 1)}\n`,
    "docs/scenario-keys.md": `${[INTRODUCTION, ...sectionsOf(schema)].join("\n\n")}\n`,
  };
}

function jsonSchemaOf(zodSchema) {
  const schema = z.toJSONSchema(zodSchema, { target: "draft-7", io: "input", unrepresentable: "any" });
  delete schema.$schema;
  // A date or a function cannot stand in a file. Each comes out as {}, which would allow anything.
  return mapSchemas(schema, ({ anyOf, ...rest }) =>
    anyOf ? { ...rest, anyOf: anyOf.filter((form) => Object.keys(form).length > 0) } : rest,
  );
}

/** Changes a schema and all those within it, the innermost first. */
function mapSchemas(schema, change) {
  const map = (inner) => (Array.isArray(inner) ? inner.map(map) : mapSchemas(inner, change));
  const { properties, items, anyOf } = schema;
  return change({
    ...schema,
    ...(properties && {
      properties: Object.fromEntries(Object.entries(properties).map(([key, one]) => [key, map(one)])),
    }),
    ...(items && { items: map(items) }),
    ...(anyOf && { anyOf: map(anyOf) }),
  });
}

/** Joins two schemas that differ only in some lists of alternatives, as the two surfaces do in their positions. */
function eitherOf(one, other) {
  if (isDeepStrictEqual(one, other)) return one;
  if (one.anyOf) {
    const added = other.anyOf.filter((form) => !one.anyOf.some((known) => isDeepStrictEqual(form, known)));
    return { ...one, anyOf: [...one.anyOf, ...added] };
  }
  return Object.fromEntries(Object.entries(one).map(([key, part]) => [key, eitherOf(part, other[key])]));
}

/** Turns the notes of src/files/schema-notes.ts into standard keywords. */
function forEditors({ description, byDefault, alsoWritten, ...rest }) {
  const value = /^`([^`]+)`$/.exec(byDefault ?? "")?.[1];
  const text = [description, byDefault && `Default: ${byDefault}.`].filter(Boolean).join(" ");
  return {
    ...(text && { description: text.replace(/\[([^\]]+)\]\([^)]+\)/g, "$1") }),
    ...(value && { default: parse(value) }),
    ...(alsoWritten ? { anyOf: [rest, { type: alsoWritten }] } : rest),
  };
}

function formsOf(schema) {
  return [schema, ...(schema.anyOf ?? []).flatMap(formsOf)];
}

/** The object that a key holds, be it alone, as one of several forms, or in a list. */
function objectIn(schema) {
  return formsOf(schema)
    .flatMap((form) => [form, form.items ?? {}])
    .find((form) => form.properties);
}

/** A section for each object. A key that several objects share has its row in the first, and the others link to it. */
function sectionsOf(schema) {
  const explainedIn = new Map();
  const sectionOf = (path, holder) => {
    const { properties, required = [] } = objectIn(holder);
    const [rows, inner, shared] = [[], [], new Map()];
    const first = [...required, "id", "name", "height", "power", "demand", "lane"].filter((key) => key in properties);
    for (const key of new Set([...(path.length > 0 ? first : []), ...Object.keys(properties)])) {
      const value = properties[key];
      if (!value.description) throw new Error(`The key ${[...path, key].join(".")} has no description.`);
      const identity = JSON.stringify([key, value.description, value.byDefault]);
      const home = explainedIn.get(identity);
      if (home) {
        shared.set(home, [...(shared.get(home) ?? []), `\`${key}\``]);
        continue;
      }
      explainedIn.set(identity, path.join("."));
      const hasTable = objectIn(value) && !WITHOUT_TABLE.includes(key);
      if (hasTable) inner.push(key);
      const name = hasTable ? linkTo([...path, key].join("."), key) : `\`${key}\``;
      const byDefault = required.includes(key) ? "Required" : (value.byDefault ?? "");
      rows.push(`| ${name} | ${meaningOf(value)} | ${byDefault} |`);
    }
    const rank = (key) => (path.length === 0 && LEADING.includes(key) ? LEADING.indexOf(key) : LEADING.length);
    const also = rows.length > 0 ? "also " : "";
    return [
      path.length === 0 ? "## The top level" : `${path.length === 1 ? "##" : "###"} ${path.join(".")}`,
      ...(path.length > 0 ? [holder.description] : []),
      ...(rows.length > 0 ? [["| Key | Meaning | Default |", "| --- | --- | --- |", ...rows].join("\n")] : []),
      ...[...shared].map(([home, keys]) => `It ${also}takes these keys of ${linkTo(home)}: ${keys.join(", ")}.`),
      ...inner.sort((a, b) => rank(a) - rank(b)).flatMap((key) => sectionOf([...path, key], properties[key])),
    ];
  };
  return sectionOf([], schema);
}

function linkTo(heading, text = heading) {
  return `[\`${text}\`](#${heading.toLowerCase().replaceAll(".", "")})`;
}

function meaningOf(value) {
  const words = formsOf(value).flatMap((form) => form.enum ?? form.examples ?? []);
  const choices = words.length > 1 ? ` Choices: ${words.map((word) => `\`${word}\``).join(", ")}.` : "";
  return value.description + choices;
}

if (isCommand) {
  for (const [path, text] of Object.entries(schemaFiles())) writeFileSync(join(ROOT, path), text);
}
