import { select, zoom, zoomIdentity, type D3ZoomEvent } from "d3";
import { useEffect, useRef, useState, type RefObject } from "react";
import type { Camera } from "../../figures/explore/support-points.ts";

const KEY_FACTORS: Record<string, number> = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };

/** Zoom by pinch, Ctrl + wheel, double click or the + and − keys, and pan by dragging. A plain wheel scrolls the page. */
export function useCamera(
  element: RefObject<HTMLElement | null>,
  mounted: boolean,
): { camera: Camera; reset(): void } {
  const [camera, setCamera] = useState<Camera>({ k: 1, x: 0, y: 0 });
  const reset = useRef(() => {});
  useEffect(() => {
    const node = element.current;
    if (!node || !mounted) return;
    const target = select(node);
    const behaviour = zoom<HTMLElement, unknown>()
      .scaleExtent([1, 24])
      .clickDistance(4)
      .duration(0)
      .filter((event: MouseEvent | TouchEvent) =>
        "touches" in event
          ? event.touches.length > 1
          : event.type === "wheel"
            ? event.ctrlKey
            : !event.button,
      )
      .constrain((next, extent) => zoom().constrain()(next, extent, extent))
      .on("zoom", ({ transform: { k, x, y } }: D3ZoomEvent<HTMLElement, unknown>) =>
        setCamera({ k, x: x / node.clientWidth, y: y / node.clientHeight }),
      );
    target.call(behaviour).on("keydown.zoom", ({ key, ctrlKey, metaKey }: KeyboardEvent) => {
      if (KEY_FACTORS[key] && !ctrlKey && !metaKey) behaviour.scaleBy(target, KEY_FACTORS[key]);
    });
    reset.current = () => behaviour.transform(target, zoomIdentity);
    return () => void target.on(".zoom", null);
  }, [element, mounted]);
  return { camera, reset: () => reset.current() };
}
