import { useLayoutEffect, useMemo, useRef, useState, type KeyboardEvent, type MouseEvent } from "react";
import { paintMarks } from "../../figures/render/canvas.ts";
import { pannedBy, seenThrough, WHOLE, type Camera } from "../../figures/camera.ts";
import { contains, type Box, type Figure } from "../../figures/figure.ts";
import { useTheme } from "../theme.ts";
import { useSize } from "./use-size.ts";
import { cameraAfter, Zoom } from "./Zoom.tsx";

interface Props {
  figure: Figure;
  /** A click, or Enter after the arrow keys, on one of the figure's targets. */
  onPick?(target: number): void;
  /** With these, a figure that can zoom does. */
  camera?: Camera;
  onZoom?(camera: Camera): void;
}

/** Draws a figure on a canvas that fills its positioned parent. */
export function FigureView({ figure: whole, onPick, camera = WHOLE, onZoom }: Props) {
  const figure = useMemo(() => seenThrough(whole, camera), [whole, camera]);
  const holder = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = useSize(holder);
  const theme = useTheme();
  const [pointer, setPointer] = useState<[number, number]>();
  const [cursor, setCursor] = useState<number>();
  const drawing = useMemo(
    () => (width && height ? figure.draw({ width, height, theme }) : undefined),
    [figure, width, height, theme],
  );
  const ratio = window.devicePixelRatio;

  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context || !drawing) return;
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.clearRect(0, 0, width, height);
    paintMarks(context, drawing.marks);
  }, [drawing, width, height, ratio]);

  const targets = drawing?.targets;
  const plot = figure.zooms && onZoom ? drawing?.plot : undefined;
  const zoomed = plot && camera.k > 1;
  const active = pointer ? targets?.at(...pointer) : cursor;
  const described =
    targets && active !== undefined && active < targets.count ? targets.describe(active) : undefined;
  const shown = described && (!zoomed || contains(plot, ...middleOf(described.box))) ? described : undefined;
  const placeOf = ({ nativeEvent }: MouseEvent): [number, number] => [
    nativeEvent.offsetX,
    nativeEvent.offsetY,
  ];

  function onKeyDown(event: KeyboardEvent) {
    if (!targets?.count || event.ctrlKey || event.metaKey || event.altKey) return;
    const next = plot && cameraAfter(event, camera);
    const row = targets.columns ?? Math.ceil(targets.count / 20);
    const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -row, ArrowDown: row }[event.key];
    if (next) onZoom?.(next);
    else if (move) {
      const first = (zoomed && targets.at(...middleOf(plot))) || 0;
      const target = cursor === undefined ? first : (cursor + move + targets.count) % targets.count;
      setPointer(undefined);
      setCursor(target);
      if (zoomed) onZoom?.(following(camera, plot, targets.describe(target).box));
    } else if (event.key === "Enter" && shown && active !== undefined) onPick?.(active);
    else return;
    event.preventDefault();
  }

  return (
    <div ref={holder} className="figure-view">
      <canvas
        ref={canvas}
        width={Math.round(width * ratio)}
        height={Math.round(height * ratio)}
        style={{
          width,
          height,
          cursor: zoomed ? "grab" : shown && onPick ? "pointer" : undefined,
          touchAction: plot && (zoomed ? "none" : "pan-y"),
        }}
        role="img"
        aria-label={figure.description}
        tabIndex={targets ? 0 : undefined}
        onPointerMove={(event) => setPointer(placeOf(event))}
        onPointerLeave={() => setPointer(undefined)}
        onBlur={() => setCursor(undefined)}
        onKeyDown={onKeyDown}
        onClick={(event) => {
          const target = targets?.at(...placeOf(event));
          if (target !== undefined) onPick?.(target);
        }}
      />
      {plot && onZoom && <Zoom {...{ canvas, plot, camera, onZoom }} />}
      {shown && <Tip {...shown} width={width} />}
      <span className="visually-hidden" aria-live="polite">
        {pointer ? "" : shown?.label}
      </span>
    </div>
  );
}

function middleOf({ x, y, width, height }: Box): [number, number] {
  return [x + width / 2, y + height / 2];
}

/** Brings a target that is out of view to the middle. */
function following(camera: Camera, plot: Box, target: Box): Camera {
  const [[x, y], [midX, midY]] = [middleOf(target), middleOf(plot)];
  return contains(plot, x, y) ? camera : pannedBy(camera, (midX - x) / plot.width, (midY - y) / plot.height);
}

function Tip({ label, box, width }: { label: string; box: Box; width: number }) {
  const share = Math.max(0, Math.min(1, (box.x + box.width / 2) / width));
  const below = box.y < 44;
  // Shifting by the share of the way across keeps the tip inside at either edge.
  const transform = `translate(${-100 * share}%, ${below ? 0 : -100}%)`;
  return (
    <>
      <div
        className="figure-cursor"
        style={{ left: box.x, top: box.y, width: box.width, height: box.height }}
      />
      <div
        className="figure-tip"
        aria-hidden="true"
        style={{ left: share * width, top: below ? box.y + box.height + 8 : box.y - 8, transform }}
      >
        {label}
      </div>
    </>
  );
}
