// A cell is compiled to a function, so what it declares would be its own, and its functions would keep those values.
// Here each name that no inner scope declares is moved to the one object that all cells share.
import type { SourceMap } from "node:module";
import type * as TypeScript from "typescript";
import { importedNames } from "./declarations";
import { SHARED } from "./scope";
import { splitSourceMap } from "./source-maps";
import { compiler } from "./tslab";

type Expression = TypeScript.Expression;
type Statement = TypeScript.Statement;

/** The variable through which a compiled cell reaches its `CellHooks`. */
export const HOOKS = "__sealaneHooks";

/** What a compiled cell calls as it runs. */
export interface CellHooks {
  /** Follows the declaration of these names. */
  declared(...names: string[]): void;
  /** Follows an `import`. Each pair is a name in the cell, and the export that it stands for, or `*`. */
  imported(id: string, names: [string, string][]): void;
  /** Precedes the cell, with the names that it declares by `var`. */
  hoisted(...names: string[]): void;
  /** Follows each `await` of the cell itself, and hands its value on. */
  resumed<T>(value: T): T;
}

export interface SharingCell {
  /** A module whose last statement may be `return { value }`. */
  readonly code: string;
  readonly map: SourceMap;
  /** The variables, functions, classes and imports that the cell declares. */
  readonly names: ReadonlySet<string>;
  /** The shared names that it reads or assigns. */
  readonly used: ReadonlySet<string>;
}

const { factory, SyntaxKind } = compiler;
const NEVER_SHARED = new Set(["arguments", "eval", "globalThis", "undefined"]);

/** Rewrites the JavaScript of a cell so that it declares, reads and assigns its names in the shared scope. */
export function shareNames(javaScript: string): SharingCell {
  // As TypeScript, since in a .js file the compiler takes assignments and calls of `require` for declarations.
  const file = compiler.createSourceFile("cell.ts", javaScript, compiler.ScriptTarget.Latest, true);
  const options: TypeScript.CompilerOptions = {
    target: compiler.ScriptTarget.ESNext,
    newLine: compiler.NewLineKind.LineFeed,
    inlineSourceMap: true,
    noLib: true,
    noResolve: true,
    types: [],
  };
  const host = { ...compiler.createCompilerHost(options), getSourceFile: () => file };
  const program = compiler.createProgram([file.fileName], options, host);
  const found = { names: new Set<string>(), used: new Set<string>() };
  let output = "";
  program.emit(file, (_, text) => (output = text), undefined, false, {
    before: [(context) => () => rewrite(file, program.getTypeChecker(), context, found)],
  });
  return { ...splitSourceMap(output), ...found };
}

/** Also fills the sets of the last parameter. */
function rewrite(
  file: TypeScript.SourceFile,
  checker: TypeScript.TypeChecker,
  context: TypeScript.TransformationContext,
  { names, used }: Record<"names" | "used", Set<string>>,
): TypeScript.SourceFile {
  const hoistedVariables: string[] = [];
  const hoistedFunctions: Statement[] = [];

  const isShared = (node: TypeScript.Node): node is TypeScript.Identifier => {
    if (!compiler.isIdentifier(node) || !isReference(node) || NEVER_SHARED.has(node.text)) return false;
    const declaration = checker.resolveName(node.text, node, compiler.SymbolFlags.Value, false)?.declarations?.[0];
    if (declaration && !isTopLevel(declaration)) return false;
    used.add(node.text);
    return true;
  };

  const declared = (own: string[]): Expression => {
    for (const name of own) names.add(name);
    return callHook("declared", own.map(literal));
  };

  /** A declaration's pattern, as the left side of an assignment. */
  const target = (name: TypeScript.BindingName): Expression => {
    if (compiler.isIdentifier(name)) return shared(name);
    const part = ({ name, initializer }: TypeScript.BindingElement): Expression =>
      initializer ? assign(target(name), name, expression(initializer)) : target(name);
    if (compiler.isArrayBindingPattern(name)) {
      const items = name.elements.map((item) => {
        if (compiler.isOmittedExpression(item)) return item;
        return item.dotDotDotToken ? factory.createSpreadElement(part(item)) : part(item);
      });
      return factory.createArrayLiteralExpression(items);
    }
    const properties = name.elements.map((item) => {
      if (item.dotDotDotToken) return factory.createSpreadAssignment(part(item));
      return factory.createPropertyAssignment(
        visit(item.propertyName ?? item.name) as TypeScript.PropertyName,
        part(item),
      );
    });
    return factory.createObjectLiteralExpression(properties);
  };

  const assignments = (list: TypeScript.VariableDeclarationList): Expression => {
    if (isVar(list)) hoistedVariables.push(...list.declarations.flatMap(({ name }) => namesIn(name)));
    const steps = list.declarations.flatMap(({ name, initializer }) => {
      const mark = declared(namesIn(name));
      // `var x;` leaves x as it is. But that is also how an enum starts, and it must lose its old members.
      if (!initializer && isVar(list) && !startsEnum(list.parent, name)) return [mark];
      return [assign(target(name), name, initializer ? expression(initializer) : factory.createVoidZero()), mark];
    });
    return steps.reduce(factory.createComma);
  };

  const expression = (node: Expression): Expression => visit(node) as Expression;

  const visit = (node: TypeScript.Node): TypeScript.Node => {
    if (isShared(node)) return isCallee(node) ? withoutThis(node) : shared(node);
    if (compiler.isShorthandPropertyAssignment(node) && isShared(node.name)) {
      const { name, objectAssignmentInitializer: fallback } = node;
      const value = fallback ? assign(shared(name), name, expression(fallback)) : shared(name);
      return factory.createPropertyAssignment(name.text, value);
    }
    if (compiler.isTypeOfExpression(node) && isShared(node.expression)) {
      // `typeof` may ask about a name that does not exist.
      const exists = factory.createBinaryExpression(literal(node.expression.text), SyntaxKind.InKeyword, scope());
      return factory.createTypeOfExpression(
        factory.createConditionalExpression(
          exists,
          undefined,
          shared(node.expression),
          undefined,
          factory.createVoidZero(),
        ),
      );
    }
    if (
      compiler.isBinaryExpression(node) &&
      node.operatorToken.kind === SyntaxKind.EqualsToken &&
      isShared(node.left)
    ) {
      return assign(shared(node.left), node.left, expression(node.right));
    }
    if (compiler.isVariableStatement(node) && isTopLevel(node.declarationList.declarations[0])) {
      return factory.createExpressionStatement(assignments(node.declarationList));
    }
    // What is left is a `var` in the head of a loop.
    if (compiler.isVariableDeclarationList(node) && isTopLevel(node.declarations[0])) {
      const steps = assignments(node);
      return compiler.isForStatement(node.parent) ? steps : target(node.declarations[0].name);
    }
    const visited = compiler.visitEachChild(node, visit, context);
    const isCellsAwait = compiler.isAwaitExpression(node) && !isInFunction(node);
    return isCellsAwait ? callHook("resumed", [visited as Expression]) : visited;
  };

  const last = file.statements.filter((statement) => !compiler.isExportDeclaration(statement)).at(-1);
  const topStatement = (node: Statement): Statement[] => {
    if (compiler.isExportDeclaration(node)) return [];
    if (compiler.isExportAssignment(node)) return [factory.createExpressionStatement(expression(node.expression))];
    if (compiler.isImportDeclaration(node)) {
      const pairs = importedNames(node);
      for (const [name] of pairs) names.add(name);
      const list = pairs.map((pair) => factory.createArrayLiteralExpression(pair.map(literal)));
      const bind = callHook("imported", [node.moduleSpecifier, factory.createArrayLiteralExpression(list)]);
      const load = factory.updateImportDeclaration(node, undefined, undefined, node.moduleSpecifier, undefined);
      return [load, factory.createExpressionStatement(bind)];
    }
    if (node === last && compiler.isExpressionStatement(node)) {
      const value = factory.createPropertyAssignment("value", expression(node.expression));
      return [factory.createReturnStatement(factory.createObjectLiteralExpression([value]))];
    }
    const visited = visit(node) as Statement;
    const publish = (name: TypeScript.Identifier, value: Expression): Statement =>
      factory.createExpressionStatement(
        factory.createComma(factory.createAssignment(shared(name), value), declared([name.text])),
      );
    if (compiler.isFunctionDeclaration(visited) && visited.name)
      hoistedFunctions.push(publish(visited.name, visited.name));
    if (!compiler.isClassDeclaration(visited) || !visited.name) return [visited];
    // First, since the static fields may use the class by its name.
    const first = factory.createClassStaticBlockDeclaration(
      factory.createBlock([publish(visited.name, factory.createThis())]),
    );
    const { modifiers, name, heritageClauses, members } = visited;
    return [factory.updateClassDeclaration(visited, modifiers, name, undefined, heritageClauses, [first, ...members])];
  };

  const body = file.statements.flatMap(topStatement);
  const hoist = factory.createExpressionStatement(callHook("hoisted", hoistedVariables.map(literal)));
  return factory.updateSourceFile(file, [hoist, ...hoistedFunctions, ...body]);
}

const literal = (text: string): Expression => factory.createStringLiteral(text);

/** It falls back on the global object, so that a function still runs when its text is sent to a worker. */
function scope(): Expression {
  const global = factory.createIdentifier("globalThis");
  const names = factory.createPropertyAccessExpression(global, SHARED);
  return factory.createBinaryExpression(names, SyntaxKind.QuestionQuestionToken, global);
}

function shared(name: TypeScript.Identifier): Expression {
  const property = compiler.setSourceMapRange(factory.createIdentifier(name.text), name);
  return compiler.setSourceMapRange(factory.createPropertyAccessExpression(scope(), property), name);
}

/** `(0, scope.f)`, since `scope.f()` would hand the scope to `f` as `this`. A trace points at the name. */
function withoutThis(name: TypeScript.Identifier): Expression {
  const callee = factory.createParenthesizedExpression(
    factory.createComma(factory.createNumericLiteral(0), shared(name)),
  );
  return compiler.setSourceMapRange(callee, { pos: name.getStart(), end: name.getStart() });
}

/** A function takes the name of a variable or a key, but not of a property that it is assigned to. */
function assign(left: Expression, name: TypeScript.BindingName, value: Expression): Expression {
  const isUnnamed =
    compiler.isArrowFunction(value) ||
    ((compiler.isFunctionExpression(value) || compiler.isClassExpression(value)) && !value.name);
  if (!isUnnamed || !compiler.isIdentifier(name)) return factory.createAssignment(left, value);
  const holder = factory.createObjectLiteralExpression([factory.createPropertyAssignment(name.text, value)]);
  return factory.createAssignment(left, factory.createPropertyAccessExpression(holder, name.text));
}

function callHook(name: keyof CellHooks, args: Expression[]): Expression {
  const callee = factory.createPropertyAccessExpression(factory.createIdentifier(HOOKS), name);
  return factory.createCallExpression(callee, undefined, args);
}

/** Whether an identifier uses a variable. Others declare one, or name a property or a label. */
function isReference(node: TypeScript.Identifier): boolean {
  if (compiler.isShorthandPropertyAssignment(node.parent)) return true;
  return !["name", "propertyName", "label"].some((role) => Reflect.get(node.parent, role) === node);
}

function isCallee(node: TypeScript.Identifier): boolean {
  const { parent } = node;
  return compiler.isCallExpression(parent)
    ? parent.expression === node
    : compiler.isTaggedTemplateExpression(parent) && parent.tag === node;
}

function isVar(list: TypeScript.VariableDeclarationList): boolean {
  return (list.flags & compiler.NodeFlags.BlockScoped) === 0;
}

function isInFunction(node: TypeScript.Node): boolean {
  return !!compiler.findAncestor(
    node,
    (one) => compiler.isFunctionLike(one) || compiler.isClassStaticBlockDeclaration(one),
  );
}

function isTopLevel(declaration: TypeScript.Declaration): boolean {
  if (compiler.findAncestor(declaration, compiler.isImportDeclaration)) return true;
  const root = compiler.isBindingElement(declaration)
    ? compiler.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  if (!compiler.isVariableDeclarationList(root.parent)) return compiler.isSourceFile(root.parent);
  const statement = root.parent.parent;
  return isVar(root.parent)
    ? !isInFunction(root)
    : compiler.isVariableStatement(statement) && compiler.isSourceFile(statement.parent);
}

/** An enum or a namespace is compiled to `var E; (function (E) { … })(E || (E = {}));`. */
function startsEnum(statement: TypeScript.Node, name: TypeScript.BindingName): boolean {
  return statement.getSourceFile().text.slice(statement.end).trimStart().startsWith(`(function (${name.getText()})`);
}

function namesIn(name: TypeScript.BindingName): string[] {
  if (compiler.isIdentifier(name)) return [name.text];
  return [...name.elements].flatMap((item) => (compiler.isOmittedExpression(item) ? [] : namesIn(item.name)));
}
