import type * as TypeScript from "typescript";
import { compiler } from "./tslab";

/** The declaration of one name. A type and a value may have the same name, and a class or an import is both. */
interface Declaration {
  readonly name: string;
  readonly text: string;
  readonly isType: boolean;
  readonly isValue: boolean;
}

/** Stands for a name whose declaration is gone. As a type it is not declared, which makes it `any` too. */
const REPLACED = "__replaced";

/** The types of the names that cells have declared, against which the next cell is checked. */
export class Declarations {
  private all: Declaration[] = [];

  /** As a declaration file. */
  get text(): string {
    return [`declare const ${REPLACED}: any;`, ...this.all.map(({ text }) => text)].join("\n");
  }

  /**
   * Adds what a cell declared, in place of earlier declarations of the same names.
   * @param unreached The values that the cell did not come to declare, since it failed. They keep their old types.
   */
  add(declarationFile: string, unreached: ReadonlySet<string>): void {
    // Cells see only what the file does not export.
    const text = declarationFile.replace(/^export (default )?(?!\{)/gm, "");
    const { statements } = compiler.createSourceFile("cell.d.ts", text, compiler.ScriptTarget.Latest, true);
    const added = statements.flatMap(declarationsIn).filter(({ name, isValue }) => !(isValue && unreached.has(name)));
    const isReplaced = (old: Declaration): boolean =>
      added.some(
        ({ name, isType, isValue }) => name === old.name && ((isType && old.isType) || (isValue && old.isValue)),
      );
    const changed = this.all.filter(
      (old) => isReplaced(old) && !added.some(({ text }) => text.trim() === old.text.trim()),
    );
    this.all = [...this.all.filter((old) => !isReplaced(old)).map((old) => detached(old, changed)), ...added];
  }
}

/** A value that was made from the old `Ship` must not be checked as a new one, so that part of its type is let go. */
function detached(declaration: Declaration, changed: readonly Declaration[]): Declaration {
  let { text } = declaration;
  if (!changed.some(({ name }) => text.includes(name))) return declaration;
  const uses: TypeScript.Node[] = [];
  const visit = (node: TypeScript.Node): void => {
    const use = useIn(node);
    const [name] = use?.node.getText().split(".") ?? [];
    if (changed.some((old) => old.name === name && old[use!.of])) uses.push(use!.node);
    compiler.forEachChild(node, visit);
  };
  visit(compiler.createSourceFile("cell.d.ts", text, compiler.ScriptTarget.Latest, true));
  for (const use of uses.reverse()) text = text.slice(0, use.getStart()) + REPLACED + text.slice(use.end);
  return { ...declaration, text };
}

/** The name of another declaration that a part of a type refers to. */
function useIn(node: TypeScript.Node): { node: TypeScript.Node; of: "isType" | "isValue" } | undefined {
  if (compiler.isTypeQueryNode(node)) return { node: node.exprName, of: "isValue" };
  if (compiler.isTypeReferenceNode(node)) return { node: node.typeName, of: "isType" };
  return compiler.isExpressionWithTypeArguments(node) ? { node: node.expression, of: "isType" } : undefined;
}

/** Pairs of a name that an import declares, and the export that it stands for, or `*` for the whole module. */
export function importedNames({ importClause }: TypeScript.ImportDeclaration): [string, string][] {
  const { name, namedBindings } = importClause ?? {};
  const pairs: [string, string][] = name ? [[name.text, "default"]] : [];
  if (!namedBindings) return pairs;
  if (compiler.isNamespaceImport(namedBindings)) return [...pairs, [namedBindings.name.text, "*"]];
  for (const item of namedBindings.elements) pairs.push([item.name.text, (item.propertyName ?? item.name).text]);
  return pairs;
}

function declarationsIn(node: TypeScript.Statement): Declaration[] {
  if (compiler.isImportDeclaration(node)) {
    const { importClause: clause, moduleSpecifier } = node;
    const items =
      clause?.namedBindings && compiler.isNamedImports(clause.namedBindings) ? clause.namedBindings.elements : [];
    return importedNames(node).map(([name, exported]) => {
      const isTypeOnly = clause!.isTypeOnly || items.some((item) => item.isTypeOnly && item.name.text === name);
      const binding = exported === "*" ? `* as ${name}` : `{ ${exported} as ${name} }`;
      const text = `import ${isTypeOnly ? "type " : ""}${binding} from ${moduleSpecifier.getText()};`;
      return { name, text, isType: true, isValue: true };
    });
  }
  if (compiler.isVariableStatement(node)) {
    const { declarations } = node.declarationList;
    // The doc comment and the keywords.
    const head = node.getSourceFile().text.slice(node.pos, declarations.pos);
    return declarations.map((one) => ({
      name: one.name.getText(),
      text: `${head} ${one.getText()};`,
      isType: false,
      isValue: true,
    }));
  }
  const name = (node as TypeScript.DeclarationStatement).name?.text;
  if (name === undefined) return [];
  const text = node.getFullText();
  // Each `declare global` or `declare module` adds to the earlier ones.
  const isAugmentation =
    compiler.isModuleDeclaration(node) && (name === "global" || compiler.isStringLiteral(node.name));
  const isValue = !compiler.isInterfaceDeclaration(node) && !compiler.isTypeAliasDeclaration(node);
  return [
    { name: isAugmentation ? node.getText() : name, text, isType: !compiler.isFunctionDeclaration(node), isValue },
  ];
}
