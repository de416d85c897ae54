// JavaScript cannot be stopped from outside once it runs in a callback or after an `await`.
// So the user's loops and functions are compiled to ask, now and then, whether Interrupt was pressed.
import type * as TypeScript from "typescript";
import { currentCell, Interrupted } from "../cell";
import { compiler } from "./tslab";

const GUARD = "__sealaneGuard";
const TICKS_PER_CHECK = 1000;
/** A loop that ends by itself within this time is left alone: a solver may be about to hand back its schedule. */
const PATIENCE_MS = 500;

/**
 * @param isPressed Whether an Interrupt waits that this thread has not yet had a turn to handle.
 * @param onStop Called when the guard stops code for such an Interrupt.
 */
export function installLoopGuard(isPressed: () => boolean, onStop: () => void): void {
  let firstSeenMs: number | undefined;
  const guard = {
    ticksLeft: TICKS_PER_CHECK,
    tick(): void {
      if (--this.ticksLeft < 0) this.check();
    },
    // A throw leaves no ticks, so a loop that catches it is stopped at its next turn.
    check(): void {
      if (currentCell()?.isAbandoned) throw new Interrupted();
      if (!isPressed()) firstSeenMs = undefined;
      else if (performance.now() - (firstSeenMs ??= performance.now()) > PATIENCE_MS) {
        onStop();
        throw new Interrupted();
      }
      this.ticksLeft = isPressed() ? 0 : TICKS_PER_CHECK;
    },
  };
  Object.defineProperty(globalThis, GUARD, { value: guard });
}

/** Whether code awaits, outside the functions that it defines. */
export function awaits(node: TypeScript.Node): boolean {
  if (compiler.isAwaitExpression(node) || (compiler.isForOfStatement(node) && node.awaitModifier)) return true;
  return !compiler.isFunctionLike(node) && !!compiler.forEachChild(node, awaits);
}

/** Starts the body of each loop, function and method with a call of the guard. */
export function guardLoops(context: TypeScript.TransformationContext): TypeScript.Transformer<TypeScript.SourceFile> {
  const { factory } = compiler;
  const guarded = (body: TypeScript.Node, method: "tick" | "check"): TypeScript.Node => {
    // Optional, so that a function still runs when its text is sent to a worker.
    const guard = factory.createPropertyAccessExpression(factory.createIdentifier("globalThis"), GUARD);
    const callee = factory.createPropertyAccessChain(
      guard,
      factory.createToken(compiler.SyntaxKind.QuestionDotToken),
      method,
    );
    const call = factory.createCallChain(callee, undefined, undefined, []);
    // So that the trace of an Interrupt points at the loop.
    compiler.setSourceMapRange(call, body);
    if (compiler.isExpression(body)) return factory.createComma(call, body);
    const statement = factory.createExpressionStatement(call);
    if (!compiler.isBlock(body)) return factory.createBlock([statement, body as TypeScript.Statement]);
    // "use strict" counts only in the first place.
    const [first] = body.statements;
    const at = first && compiler.isExpressionStatement(first) && compiler.isStringLiteral(first.expression) ? 1 : 0;
    return factory.updateBlock(body, [...body.statements.slice(0, at), statement, ...body.statements.slice(at)]);
  };

  const visit = (node: TypeScript.Node): TypeScript.Node => {
    const isLoop = compiler.isIterationStatement(node, false);
    const functionBody = compiler.isFunctionLike(node) ? (node as TypeScript.FunctionLikeDeclaration).body : undefined;
    const body = isLoop ? node.statement : functionBody;
    // Code that waits may take long over each turn, so it asks every time.
    const method = body && awaits(isLoop ? node : body) ? "check" : "tick";
    const visitChild = (child: TypeScript.Node): TypeScript.Node =>
      child === body ? guarded(visit(child), method) : visit(child);
    return compiler.visitEachChild(node, visitChild, context);
  };
  return (file) => visit(file) as TypeScript.SourceFile;
}
