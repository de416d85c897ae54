// Checks the doc comments from which the API reference and Shift-Tab are made. It reads the built declarations.
//   node scripts/docs-comments.mjs [text]   lists the faults, or those whose line holds the text
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { ROOT } from "./setup.mjs";

const COMPILER_OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2022.d.ts"],
  module: ts.ModuleKind.Node16,
  types: ["node"],
  typeRoots: [join(ROOT, "node_modules", "@types")],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
};

/** One line for each fault in the comments of what `entry` exports: the file, the name and what is wrong. */
export function commentFaults(entry = join(ROOT, "dist", "index.d.ts")) {
  const host = cachingHost();
  const program = ts.createProgram([entry], COMPILER_OPTIONS, host);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  const items = exported.flatMap((symbol) => itemsOf(symbol, symbol.name, checker));
  // A field that several types inherit is reported once.
  const distinct = [...new Map(items.map((item) => [item.symbol.declarations[0], item])).values()];
  const examples = distinct.flatMap((item) => examplesOf(item, checker).map((code) => ({ item, code })));
  const names = exported.map(({ name }) => name);
  return [
    ...distinct.flatMap((item) => omissionsOf(item, checker).map((fault) => lineOf(item, fault))),
    ...exampleFaults(examples, { entry, names, host }),
  ].sort();
}

/** A public name, and then its fields and methods. The functions of an object such as `plots` count as public names. */
function itemsOf(alias, name, checker) {
  const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
  const item = { name, symbol, alias, needsExample: true };
  if (symbol.flags & ts.SymbolFlags.Module) {
    return checker.getExportsOfModule(symbol).flatMap((one) => itemsOf(one, `${name}.${one.name}`, checker));
  }
  const isType = symbol.flags & ts.SymbolFlags.Type;
  const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
  const members = (type.isUnion() ? type.types : [type])
    .flatMap((part) => part.getProperties())
    .filter(isOurPublicMember)
    .flatMap((member) => {
      const memberName = `${name}.${member.name}`;
      if (isType) return [{ name: memberName, symbol: member, needsExample: false }];
      const { symbol: named } = checker.getTypeOfSymbol(member);
      const isFunction = named && named.flags & ts.SymbolFlags.Function;
      return isFunction ? [{ name: memberName, symbol: named, alias: member, needsExample: true }] : [];
    });
  return [item, ...members];
}

function isOurPublicMember({ declarations: [declaration] = [], name }) {
  if (!declaration || /^(#|__[#@])/.test(name)) return false;
  const isHidden = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return !isHidden && !relative(ROOT, declaration.getSourceFile().fileName).includes("node_modules");
}

function tagsOf({ symbol, alias }, checker, name) {
  const tags = [alias, symbol].map((one) => one?.getJsDocTags(checker) ?? []).find((found) => found.length > 0) ?? [];
  return tags.filter((tag) => tag.name === name).map((tag) => ts.displayPartsToString(tag.text));
}

function examplesOf(item, checker) {
  return tagsOf(item, checker, "example").map((text) => /```\w*\n([^]*?)```/.exec(text)?.[1] ?? text);
}

function omissionsOf(item, checker) {
  const { symbol, alias, needsExample } = item;
  const isDescribed = [alias, symbol].some((one) => one?.getDocumentationComment(checker).length > 0);
  const faults = isDescribed ? [] : ["has no description"];
  const isCallable = needsExample ? symbol.flags & ts.SymbolFlags.Value : symbol.flags & ts.SymbolFlags.Method;
  const signatures = isCallable ? checker.getTypeOfSymbol(symbol).getCallSignatures() : [];
  if (signatures.length === 0) return faults;
  const described = tagsOf(item, checker, "param").flatMap((text) => /^(\w+)\s+(?:- )?\S/.exec(text)?.[1] ?? []);
  for (const { parameters } of signatures) {
    parameters.forEach(({ name }, index) => {
      // A parameter that is taken apart has no name of its own, so any name will do.
      const hasTag = /^__\d+$/.test(name) ? described.length > index : described.includes(name);
      if (!hasTag) faults.push(`has no @param for ${name.replace(/^__\d+$/, `parameter ${index + 1}`)}`);
    });
  }
  if (needsExample && examplesOf(item, checker).length === 0) faults.push("has no @example");
  return [...new Set(faults)];
}

/** Type-checks all examples as one program. An example may use any public name without importing it. */
function exampleFaults(examples, { entry, names, host }) {
  const files = new Map(
    examples.map(({ item, code }, index) => {
      const imports = /^import [^;]*;/gm;
      const own = (code.match(imports) ?? []).join("\n");
      const implied = names.filter((name) => code.includes(name) && !new RegExp(`\\b${name}\\b`).test(own));
      const text = `${own}\nimport { ${implied} } from "sealane";\n{\n${code.replace(imports, "")}\n}`;
      return [join(ROOT, `example-${index}.mts`).replaceAll("\\", "/"), { item, text }];
    }),
  );
  const getSourceFile = (path, version) =>
    files.has(path) ? ts.createSourceFile(path, files.get(path).text, version) : host.getSourceFile(path, version);
  const options = { ...COMPILER_OPTIONS, paths: { sealane: [entry] } };
  const program = ts.createProgram([...files.keys()], options, { ...host, getSourceFile });
  return [...files].flatMap(([path, { item }]) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(({ messageText }) =>
      lineOf(item, `has an @example that does not compile: ${ts.flattenDiagnosticMessageText(messageText, " ")}`),
    );
  });
}

/** The two programs share their parsed files. */
function cachingHost() {
  const host = ts.createCompilerHost(COMPILER_OPTIONS);
  const parsed = new Map();
  const getSourceFile = (path, version) => {
    if (!parsed.has(path)) parsed.set(path, host.getSourceFile(path, version));
    return parsed.get(path);
  };
  return { ...host, getSourceFile };
}

function lineOf({ name, symbol }, fault) {
  const built = relative(ROOT, symbol.declarations[0].getSourceFile().fileName);
  return `${built.replace(/^dist(.*)\.d(\.m?ts)$/, "src$1$2")}: ${name} ${fault}`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const faults = commentFaults().filter((line) => line.includes(process.argv[2] ?? ""));
  console.log([...faults, `${faults.length} faults in the doc comments.`].join("\n"));
  process.exitCode = faults.length > 0 ? 1 : 0;
}
