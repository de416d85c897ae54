import type { Point } from "../../../plots/map/chart";

export const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** A press that moves less than this is a click. */
const SLACK_PX = 3;

/** `begin` is called on each press. What it returns is told how far the pointer has moved since. */
export function onDrag(
  element: SVGElement,
  begin: () => (byPx: Point) => void,
  onClick?: (event: PointerEvent) => void,
): void {
  element.onpointerdown = (press) => {
    if (press.button !== 0) return;
    press.stopPropagation();
    const move = begin();
    let hasMoved = false;
    element.setPointerCapture(press.pointerId);
    element.onpointermove = ({ clientX, clientY }) => {
      const byPx = { x: clientX - press.clientX, y: clientY - press.clientY };
      hasMoved ||= Math.hypot(byPx.x, byPx.y) > SLACK_PX;
      if (hasMoved) move(byPx);
    };
    element.onpointerup = element.onpointercancel = ({ type }) => {
      element.onpointermove = element.onpointerup = element.onpointercancel = null;
      if (!hasMoved && type === "pointerup") onClick?.(press);
    };
  };
}

/** `targets` are what the two presses hit. The event's own target is whichever element captured the pointer. */
export function onDoubleClick(element: SVGElement, handle: (event: MouseEvent, targets: Element[]) => void): void {
  let targets: Element[] = [];
  element.addEventListener("pointerdown", ({ target }) => (targets = [...targets.slice(-1), target as Element]), true);
  element.ondblclick = (event) => handle(event, targets);
}
