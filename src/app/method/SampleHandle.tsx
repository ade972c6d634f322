import { useRef, type KeyboardEvent, type MouseEvent, type ReactNode } from "react";
import { SPHERE_REACH } from "../../figures/method/coding.ts";
import { centred } from "../../figures/method/panels.ts";
import { lift, type Vector } from "../../figures/method/sphere.ts";
import { useSize } from "../kit/use-size.ts";

interface Props {
  sample: Vector;
  onMove(sample: Vector): void;
  /** The figure of the sphere. */
  children: ReactNode;
}

const ARROWS: Partial<Record<string, Vector>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Lets a sample on the sphere be dragged, placed by a click, or moved by the arrow keys. */
export function SampleHandle({ sample, onMove, children }: Props) {
  const area = useRef<HTMLDivElement>(null);
  const touching = useRef(false);
  const { project, unit } = centred({ x: 0, y: 0, ...useSize(area) }, SPHERE_REACH);
  const [left, top] = project(sample);
  const [x, y] = sample;

  function moveTo({ clientX, clientY, currentTarget }: MouseEvent) {
    const box = currentTarget.getBoundingClientRect();
    const [middleX, middleY] = project([0, 0]);
    onMove(lift((clientX - box.x - middleX) / unit, (middleY - clientY + box.y) / unit));
  }

  function onKeyDown(event: KeyboardEvent) {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const step = event.shiftKey ? 0.2 : 0.04;
    onMove(lift(x + step * arrow[0], y + step * arrow[1]));
  }

  return (
    <div
      ref={area}
      className="sphere"
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={(event) => {
        // A finger that lands beside the handle is scrolling the page.
        const held = event.currentTarget.hasPointerCapture(event.pointerId);
        if (held && (event.pointerType === "mouse" || touching.current)) moveTo(event);
      }}
      onPointerUp={(event) => event.button === 0 && moveTo(event)}
      onPointerLeave={() => (touching.current = false)}
    >
      {children}
      <div
        className="handle"
        style={{ left, top }}
        tabIndex={0}
        role="slider"
        aria-label="Sample"
        aria-roledescription="point that the four arrow keys move"
        aria-valuemin={-1}
        aria-valuemax={1}
        aria-valuenow={x}
        aria-valuetext={`${x.toFixed(2)} across, ${y.toFixed(2)} up`}
        onPointerDown={() => (touching.current = true)}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
