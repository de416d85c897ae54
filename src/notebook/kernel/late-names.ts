// A name is looked up when it is used, as in Python. The compiler expects to find every name when it checks a cell.
import type * as TypeScript from "typescript";

/** "Cannot find name", with each of the hints that the compiler may add. */
const UNKNOWN_NAME = new Set([2304, 2552, 2580, 2581, 2582, 2583, 2584, 2591, 2592, 2593, 18004]);
/** A variable, class or enum is "used before its declaration". */
const USED_TOO_EARLY = new Set([2448, 2449, 2450]);

/**
 * Whether a complaint about a cell is of a name that another cell can supply: a later one to a function, or an earlier
 * one to `const rows = rows.slice(1)`.
 */
export function isOfAnotherCell(
  compiler: typeof TypeScript,
  { code, file, start }: TypeScript.Diagnostic,
  isDeclaredEarlier: (name: string) => boolean,
): boolean {
  if (!UNKNOWN_NAME.has(code) && !USED_TOO_EARLY.has(code)) return false;
  const innermost = (node: TypeScript.Node): TypeScript.Node =>
    compiler.forEachChild(node, (child) =>
      child.pos <= start! && start! < child.end ? innermost(child) : undefined,
    ) ?? node;
  const name = innermost(file!);
  if (USED_TOO_EARLY.has(code)) return isDeclaredEarlier(name.getText());
  const { parent } = name;
  const isType =
    compiler.isTypeReferenceNode(parent) || compiler.isTypeQueryNode(parent) || compiler.isQualifiedName(parent);
  const runsLater = (node: TypeScript.Node): boolean =>
    compiler.isFunctionLike(node) || compiler.isPropertyDeclaration(node);
  return !isType && !!compiler.findAncestor(name, runsLater);
}
