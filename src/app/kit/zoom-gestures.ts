import { select, zoom, zoomIdentity, type D3ZoomEvent } from "d3";
import { limited, MOST_ZOOM, type Camera } from "../../figures/camera.ts";
import type { Box } from "../../figures/figure.ts";
import { clamp } from "../../linalg/elementwise.ts";

export interface Zoomable {
  plot: Box;
  camera: Camera;
  onZoom(camera: Camera): void;
}

/**
 * Zooms by pinch, Ctrl + wheel or double click, and pans by dragging, until the returned function is called. A plain
 * wheel scrolls the page, and so does one finger on a figure that is not zoomed.
 */
export function followGestures(node: HTMLElement, latest: () => Zoomable): () => void {
  const target = select(node);
  const behaviour = zoom<HTMLElement, unknown>()
    .scaleExtent([1, MOST_ZOOM])
    .clickDistance(4)
    .duration(0)
    .wheelDelta(({ deltaY, deltaMode }: WheelEvent) => clamp(-deltaY * (deltaMode ? 0.1 : 0.02), -0.6, 0.6))
    .filter((event: MouseEvent | TouchEvent) => {
      const { plot, camera } = latest();
      // d3 keeps a copy of the zoom in pixels, which the keys, the buttons and a change of size put out of date.
      const [x, y] = [
        plot.x * (1 - camera.k) + camera.x * plot.width,
        plot.y * (1 - camera.k) + camera.y * plot.height,
      ];
      target.property("__zoom", zoomIdentity.translate(x, y).scale(camera.k));
      if ("touches" in event) return event.touches.length > 1 || camera.k > 1;
      return event.type === "wheel" ? event.ctrlKey : !event.button;
    })
    .on("zoom", ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => {
      const { plot, onZoom } = latest();
      const [x, y] = transform.apply([plot.x, plot.y]);
      onZoom(limited({ k: transform.k, x: (x - plot.x) / plot.width, y: (y - plot.y) / plot.height }));
    });
  target.call(behaviour);
  return () => void target.on(".zoom", null);
}
