import { useLayoutEffect, useRef, useState } from "react";
import type { Dots, Painter, DotLayout } from "./painter.ts";
import { pixelPainter } from "./pixel-painter.ts";
import { lacksGraphicsCard, webglPainter } from "./webgl-painter.ts";

/** WebGL in software still draws this many dots smoothly, and rounder than the fallback does. */
const FEW_DOTS = 20_000;

/** The map's dots, by WebGL for as long as it works. `layout` is in CSS pixels. */
export function DotCanvas({
  dots,
  layout,
  width,
  height,
}: {
  dots: Dots;
  layout: DotLayout;
  width: number;
  height: number;
}) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const painter = useRef<Painter>(undefined);
  const [webgl, setWebgl] = useState(() => dots.xy.length / 2 <= FEW_DOTS || !lacksGraphicsCard());
  const ratio = Math.min(2, devicePixelRatio);
  useLayoutEffect(() => {
    const node = canvas.current;
    if (!node) return;
    const fallBack = () => setWebgl(false);
    const own = (painter.current = webgl ? webglPainter(node) : pixelPainter(node));
    if (!own) fallBack();
    node.addEventListener("webglcontextlost", fallBack);
    return () => {
      node.removeEventListener("webglcontextlost", fallBack);
      own?.close();
    };
  }, [webgl]);
  useLayoutEffect(() => {
    const scaled = Object.fromEntries(Object.entries(layout).map(([name, value]) => [name, value * ratio]));
    painter.current?.paint(dots, { ...layout, ...scaled, opacity: layout.opacity });
  }, [dots, layout, ratio, width, height, webgl]);
  // A canvas keeps the kind of context that it first gave, so the fallback needs a new one.
  return (
    <canvas
      key={String(webgl)}
      ref={canvas}
      data-painter={webgl ? "webgl" : "pixels"}
      width={Math.round(width * ratio)}
      height={Math.round(height * ratio)}
      style={{ width, height }}
    />
  );
}
