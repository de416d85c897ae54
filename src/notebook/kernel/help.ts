import type { CompletionInfo } from "tslab/dist/converter";
import type * as TypeScript from "typescript";
import { CELL_PREFIX, checkedCell, compiler, printQuickInfo } from "./tslab";

type QuickInfo = Parameters<typeof printQuickInfo>[0];
type Call = TypeScript.CallExpression | TypeScript.NewExpression;

/** What Shift-Tab shows: the name under the cursor, and the call whose brackets the cursor is in, with its options. */
export function helpAt(position: number, inspect: (position: number) => QuickInfo | undefined): string | undefined {
  const describe = (at: number): string => {
    const info = inspect(at);
    return info ? helpText(info) : "";
  };
  const parts = [describe(position)];
  const call = callAround(position + CELL_PREFIX.length);
  if (call) {
    // First, since inspecting again may replace the program that the call belongs to.
    const options = optionsOf(call);
    parts.push(describe(call.expression.end - CELL_PREFIX.length), options);
  }
  return [...new Set(parts)].filter(Boolean).join("\n\n") || undefined;
}

/** The signature and the description, and then the comment's parameters, result and examples under headings. */
function helpText({ tags = [], ...info }: QuickInfo): string {
  const section = (heading: string, tagName: string, tidy: (text: string) => string): string => {
    const texts = tags
      .filter(({ name }) => name === tagName)
      .map(({ text = [] }) => tidy(text.map((part) => part.text).join("")));
    return texts.length > 0 ? `${heading}:\n${texts.join("\n").replace(/^/gm, "  ")}` : "";
  };
  const oneLine = (text: string): string => text.replace(/\s+/g, " ");
  return [
    printQuickInfo(info).replace(/^\(alias\) |\nimport \w+$/gm, ""),
    section("Deprecated", "deprecated", oneLine),
    section("Parameters", "param", (text) => oneLine(text).replace(/^(\S+) (- )?/, "$1: ")),
    section("Returns", "returns", oneLine),
    section("Throws", "throws", oneLine),
    section("Example", "example", (text) => text.replace(/^```.*$/gm, "").trim()),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/**
 * Within a string, a completion replaces the string's text. tslab would insert it at the cursor, after what is typed.
 * Gives nothing where the cursor is in no string.
 */
export function completionsInString({ original }: CompletionInfo, position: number): CompletionInfo | undefined {
  const { file } = checkedCell();
  const at = position + CELL_PREFIX.length;
  const stringAround = (node: TypeScript.Node): TypeScript.StringLiteralLike | undefined => {
    if (!compiler.isStringLiteralLike(node)) return compiler.forEachChild(node, stringAround);
    return node.getStart(file) < at && at < node.end + (node.isUnterminated ? 1 : 0) ? node : undefined;
  };
  const literal = stringAround(file);
  if (!literal) return undefined;
  const start = literal.getStart(file) + 1;
  const typed = file.text.slice(start, at).toLowerCase();
  const candidates = (original?.entries ?? [])
    .map(({ name }) => name)
    .filter((name) => name.toLowerCase().startsWith(typed));
  // A string that is not closed runs to the end of the line, over code that must stay.
  const end = literal.isUnterminated ? at : literal.end - 1;
  return { start: start - CELL_PREFIX.length, end: end - CELL_PREFIX.length, candidates, original };
}

function callAround(position: number): Call | undefined {
  const { file } = checkedCell();
  let innermost: Call | undefined;
  const visit = (node: TypeScript.Node): void => {
    if (node.pos > position) return;
    if ((compiler.isCallExpression(node) || compiler.isNewExpression(node)) && node.arguments) {
      const isClosed = node.getLastToken(file)?.kind === compiler.SyntaxKind.CloseParenToken;
      const end = isClosed ? node.end - 1 : node.end + file.text.slice(node.end).search(/\S|$/);
      if (node.arguments.pos <= position && position <= end) innermost = node;
    }
    compiler.forEachChild(node, visit);
  };
  visit(file);
  return innermost;
}

/** A line for each property of the parameter `options`. */
function optionsOf(call: Call): string {
  const { checker } = checkedCell();
  const types = checker
    .getResolvedSignature(call)
    ?.parameters.map((one) => checker.getTypeOfSymbolAtLocation(one, call));
  const options = types?.find((type) => /Options$/.test(checker.typeToString(type)));
  if (!options) return "";
  const lines = options.getProperties().map((property) => {
    const type = checker.typeToString(checker.getTypeOfSymbolAtLocation(property, call));
    const comment = compiler.displayPartsToString(property.getDocumentationComment(checker)).replace(/\s+/g, " ");
    return `  ${property.name}: ${type}${comment && `\n      ${comment}`}`;
  });
  return [`${checker.typeToString(options)}:`, ...lines].join("\n");
}
