import { useLayoutEffect, useMemo, useRef, useState, type KeyboardEvent, type MouseEvent } from "react";
import { paintMarks } from "../../figures/render/canvas.ts";
import type { Box, Figure } from "../../figures/figure.ts";
import { useTheme } from "../theme.ts";
import { useSize } from "./use-size.ts";

interface Props {
  figure: Figure;
  /** A click, or Enter after the arrow keys, on one of the figure's targets. */
  onPick?(target: number): void;
}

/** Draws a figure on a canvas that fills its positioned parent. */
export function FigureView({ figure, onPick }: Props) {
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
  const active = pointer ? targets?.at(...pointer) : cursor;
  const shown =
    targets && active !== undefined && active < targets.count ? targets.describe(active) : undefined;
  const placeOf = ({ nativeEvent }: MouseEvent): [number, number] => [
    nativeEvent.offsetX,
    nativeEvent.offsetY,
  ];

  function onKeyDown(event: KeyboardEvent) {
    if (!targets?.count) return;
    const row = targets.columns ?? Math.ceil(targets.count / 20);
    const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -row, ArrowDown: row }[event.key];
    if (move) {
      setPointer(undefined);
      setCursor(cursor === undefined ? 0 : (cursor + move + targets.count) % targets.count);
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
        style={{ width, height, cursor: shown && onPick ? "pointer" : undefined }}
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
      {shown && <Tip {...shown} width={width} />}
      <span className="visually-hidden" aria-live="polite">
        {pointer ? "" : shown?.label}
      </span>
    </div>
  );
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
