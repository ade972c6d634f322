import { useEffect, useRef, useState, type KeyboardEvent, type PointerEvent, type RefObject } from "react";
import { WHOLE_MAP, type Viewpoint } from "../../../figures/clusters/map-geometry.ts";
import { clamp } from "../../../linalg/elementwise.ts";

export type Pixel = [x: number, y: number];

interface Gestures {
  holder: RefObject<HTMLElement | null>;
  /** Pixels for a unit of the map, at zoom 1. */
  unit: number;
  lassoing: boolean;
  move(change: (viewpoint: Viewpoint) => Viewpoint): void;
  onTap(at: Pixel): void;
  onLasso(outline: Pixel[]): void;
}

const MOST_ZOOM = 400;
const TAP_PIXELS = 4;
const KEY_PIXELS = 48;
const KEY_SHIFTS: Record<string, Pixel> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const KEY_FACTORS: Record<string, number> = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };

/** Enlarges about the point `dx`, `dy` from the middle, in the map's units at zoom 1. Zoomed right out, all is in view. */
export function zoomed(from: Viewpoint, factor: number, dx = 0, dy = 0): Viewpoint {
  const zoom = clamp(from.zoom * factor, 1, MOST_ZOOM);
  const shift = 1 / from.zoom - 1 / zoom;
  return zoom === 1 ? WHOLE_MAP : { zoom, x: from.x + dx * shift, y: from.y + dy * shift };
}

/** Drag pans, and with Shift draws a lasso. The wheel zooms only once the map has the focus, so that the page scrolls past it. */
export function useGestures({ holder, unit, lassoing, move, onTap, onLasso }: Gestures) {
  const pointers = useRef(new Map<number, Pixel>());
  const travelled = useRef(0);
  const [hover, setHover] = useState<Pixel>();
  const [outline, setOutline] = useState<Pixel[]>();

  const pan = (dx: number, dy: number) =>
    move(({ x, y, zoom }) => ({
      zoom,
      x: clamp(x - dx / (unit * zoom), -1, 1),
      y: clamp(y - dy / (unit * zoom), -1, 1),
    }));
  function pixelOf({ clientX, clientY }: { clientX: number; clientY: number }): Pixel {
    const { left = 0, top = 0 } = holder.current?.getBoundingClientRect() ?? {};
    return [clientX - left, clientY - top];
  }
  const middle = (): Pixel => [
    (holder.current?.clientWidth ?? 0) / 2,
    (holder.current?.clientHeight ?? 0) / 2,
  ];
  function zoomAt([x, y]: Pixel, factor: number) {
    const [across, down] = middle();
    move((viewpoint) => zoomed(viewpoint, factor, (x - across) / unit, (y - down) / unit));
  }

  // React's own wheel listener is passive, and so cannot keep the page still.
  useEffect(() => {
    const node = holder.current;
    function onWheel(event: WheelEvent) {
      if (!event.ctrlKey && document.activeElement !== node) return;
      event.preventDefault();
      zoomAt(
        pixelOf(event),
        2 ** clamp(-event.deltaY * (event.deltaMode ? 0.1 : event.ctrlKey ? 0.02 : 0.004), -0.6, 0.6),
      );
    }
    node?.addEventListener("wheel", onWheel, { passive: false });
    return () => node?.removeEventListener("wheel", onWheel);
  });

  function release(event: PointerEvent) {
    if (!pointers.current.delete(event.pointerId)) return;
    setOutline(undefined);
    if (event.type !== "pointerup") return;
    if (travelled.current <= TAP_PIXELS) onTap(pixelOf(event));
    else if (outline) onLasso(outline);
  }

  const handlers = {
    onPointerDown(event: PointerEvent) {
      if (event.button) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      const alone = pointers.current.set(event.pointerId, pixelOf(event)).size === 1;
      travelled.current = alone ? 0 : Infinity;
      setOutline(alone && (lassoing || event.shiftKey) ? [pixelOf(event)] : undefined);
    },
    onPointerMove(event: PointerEvent) {
      const [at, before] = [pixelOf(event), pointers.current.get(event.pointerId)];
      setHover(before ? undefined : at);
      if (!before) return;
      const other = [...pointers.current].find(([id]) => id !== event.pointerId)?.[1];
      pointers.current.set(event.pointerId, at);
      travelled.current += distance(at, before);
      if (outline) setOutline((drawn = []) => [...drawn, at]);
      else if (other) zoomAt(other, distance(at, other) / (distance(before, other) || 1));
      else pan(at[0] - before[0], at[1] - before[1]);
    },
    onPointerUp: release,
    onPointerCancel: release,
    onPointerLeave: () => setHover(undefined),
    onDoubleClick: (event: { clientX: number; clientY: number }) => zoomAt(pixelOf(event), 2),
    onKeyDown(event: KeyboardEvent) {
      const { key } = event;
      const [x, y] = middle();
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (KEY_SHIFTS[key]) pan(KEY_PIXELS * KEY_SHIFTS[key][0], KEY_PIXELS * KEY_SHIFTS[key][1]);
      else if (KEY_FACTORS[key]) zoomAt([x, y], KEY_FACTORS[key]);
      else if (key === "0") move(() => WHOLE_MAP);
      else if (key === "Enter" && event.shiftKey)
        onLasso([
          [0, 0],
          [2 * x, 0],
          [2 * x, 2 * y],
          [0, 2 * y],
        ]);
      else if (key === "Enter") onTap([x, y]);
      else return;
      event.preventDefault();
    },
  };
  return { handlers, hover, outline };
}

function distance(a: Pixel, b: Pixel): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
