import { useEffect, useLayoutEffect, useRef, type RefObject } from "react";
import { MOST_ZOOM, pannedBy, WHOLE, zoomedBy, type Camera } from "../../figures/camera.ts";
import { Button } from "./Button.tsx";
import type { Zoomable } from "./zoom-gestures.ts";

/** The gestures' code is fetched after the first figure has begun to move, or when the pointer comes sooner. */
const GESTURES_DELAY_MILLISECONDS = 1000;
const KEY_FACTORS: Record<string, number> = { "+": 1.5, "=": 1.5, "-": 1 / 1.5, "0": 0 };
const KEY_SHIFTS: Record<string, [number, number]> = {
  ArrowLeft: [0.2, 0],
  ArrowRight: [-0.2, 0],
  ArrowUp: [0, 0.2],
  ArrowDown: [0, -0.2],
};

/** +, − and 0 zoom, and Shift with an arrow pans. Any other key gives nothing. */
export function cameraAfter(
  { key, shiftKey }: { key: string; shiftKey: boolean },
  camera: Camera,
): Camera | undefined {
  if (key in KEY_FACTORS) return zoomedBy(camera, KEY_FACTORS[key]);
  return shiftKey && key in KEY_SHIFTS ? pannedBy(camera, ...KEY_SHIFTS[key]) : undefined;
}

/** The buttons in the corner of a figure that zooms, and the gestures on its canvas. */
export function Zoom({ canvas, ...zoomable }: Zoomable & { canvas: RefObject<HTMLElement | null> }) {
  const { camera, onZoom } = zoomable;
  const latest = useRef(zoomable);
  useLayoutEffect(() => void (latest.current = zoomable));
  useEffect(() => {
    const node = canvas.current;
    if (!node) return;
    let wanted = true;
    let stop: (() => void) | undefined;
    const start = () =>
      void import("./zoom-gestures.ts").then(
        ({ followGestures }) => wanted && (stop ??= followGestures(node, () => latest.current)),
        // The buttons and the keys still zoom.
        () => {},
      );
    const timer = setTimeout(start, GESTURES_DELAY_MILLISECONDS);
    node.addEventListener("pointerenter", start, { once: true });
    return () => {
      wanted = false;
      clearTimeout(timer);
      node.removeEventListener("pointerenter", start);
      stop?.();
    };
  }, [canvas]);

  function zoom(next: Camera) {
    onZoom(next);
    // The button that was pressed may go.
    if (next.k === 1 || next.k === MOST_ZOOM) canvas.current?.focus({ preventScroll: true });
  }
  return (
    <div className="zoom">
      {camera.k > 1 && (
        <Button variant="quiet" icon="restart" label="Reset zoom" onClick={() => zoom(WHOLE)} />
      )}
      <Button
        variant="quiet"
        icon="minus"
        label="Zoom out"
        disabled={camera.k === 1}
        onClick={() => zoom(zoomedBy(camera, 1 / 2))}
      />
      <Button
        variant="quiet"
        icon="plus"
        label="Zoom in"
        disabled={camera.k === MOST_ZOOM}
        onClick={() => zoom(zoomedBy(camera, 2))}
      />
    </div>
  );
}
