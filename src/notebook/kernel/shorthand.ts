import type * as TypeScript from "typescript";

/**
 * Rewrites `{ problem }` as `{ problem: problem }` for each name that an earlier cell declared.
 * tslab redirects such a name to where it keeps it, but overlooks the short form. Lines keep their numbers.
 */
export function expandShorthand(compiler: typeof TypeScript, code: string, earlierNames: object): string {
  const pieces: string[] = [];
  let copiedTo = 0;
  const visit = (node: TypeScript.Node): void => {
    if (compiler.isShorthandPropertyAssignment(node) && Object.hasOwn(earlierNames, node.name.text)) {
      pieces.push(code.slice(copiedTo, node.name.end), `: ${node.name.text}`);
      copiedTo = node.name.end;
    }
    compiler.forEachChild(node, visit);
  };
  visit(compiler.createSourceFile("cell.ts", code, compiler.ScriptTarget.Latest));
  return pieces.join("") + code.slice(copiedTo);
}
