// JavaScript cannot be stopped from outside once it runs in a callback or after an `await`.
// So the user's loops and functions are compiled to ask, now and then, whether Interrupt was pressed.
import type * as TypeScript from "typescript";
import { currentCell, Interrupted } from "../cell";
import { compiler } from "./tslab";

const GUARD = "__sealaneGuard";
const TICKS_PER_CHECK = 1000;
/** A loop that ends by itself within this time is left alone: a solver may be about to hand back its schedule. */
const PATIENCE_MS = 500;

/** @param isPressed Whether an Interrupt waits that this thread has not yet had a turn to handle. */
export function installLoopGuard(isPressed: () => boolean): void {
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
      else if (performance.now() - (firstSeenMs ??= performance.now()) > PATIENCE_MS) throw new Interrupted();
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

/** Starts the body of each loop and declared function with a call of the guard. */
export function guardLoops(context: TypeScript.TransformationContext): TypeScript.Transformer<TypeScript.SourceFile> {
  const { factory } = compiler;
  const guarded = (body: TypeScript.Statement, method: "tick" | "check"): TypeScript.Block => {
    // Optional, so that a function still runs when its text is sent to a worker.
    const guard = factory.createPropertyAccessExpression(factory.createIdentifier("globalThis"), GUARD);
    const callee = factory.createPropertyAccessChain(
      guard,
      factory.createToken(compiler.SyntaxKind.QuestionDotToken),
      method,
    );
    const call = factory.createExpressionStatement(factory.createCallChain(callee, undefined, undefined, []));
    // So that the trace of an Interrupt points at the loop.
    compiler.setSourceMapRange(call, body);
    return compiler.isBlock(body)
      ? factory.updateBlock(body, [call, ...body.statements])
      : factory.createBlock([call, body]);
  };

  const visit = (node: TypeScript.Node): TypeScript.Node => {
    const isLoop = compiler.isIterationStatement(node, false);
    const body = isLoop ? node.statement : compiler.isFunctionDeclaration(node) ? node.body : undefined;
    // A loop that waits may take long over each turn, so it asks every time.
    const method = isLoop && awaits(node) ? "check" : "tick";
    const visitChild = (child: TypeScript.Node): TypeScript.Node =>
      child === body ? guarded(visit(child) as TypeScript.Statement, method) : visit(child);
    return compiler.visitEachChild(node, visitChild, context);
  };
  return (file) => visit(file) as TypeScript.SourceFile;
}
