import { rgb } from "d3";
import {
  FONT,
  FONT_SIZE,
  OUTLINES,
  type CellsMark,
  type Mark,
  type Paint,
  type TextMark,
} from "../figure.ts";
import { textRuns, type TextRun } from "../parts/typography.ts";

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** Draws marks on a canvas: the fast counterpart of `figureToSvg`. */
export function paintMarks(context: Context, marks: readonly Mark[], font = FONT): void {
  for (const mark of marks) {
    context.save();
    paintMark(context, mark, font);
    context.restore();
  }
}

function paintMark(context: Context, mark: Mark, font: string): void {
  context.beginPath();
  switch (mark.kind) {
    case "text":
      return paintText(context, mark, font);
    case "rect":
      context.rect(mark.x, mark.y, mark.width, mark.height);
      return painter(context, mark)();
    case "line":
      context.lineJoin = "round";
      trace(context, mark.xy, mark.closed);
      return painter(context, mark)();
    case "points": {
      const { xy, radius, shape = "circle" } = mark;
      const finish = painter(context, mark);
      for (let i = 0; i < xy.length; i += 2) {
        context.beginPath();
        if (shape === "circle") context.arc(xy[i], xy[i + 1], radius, 0, 2 * Math.PI);
        else
          for (const part of OUTLINES[shape])
            trace(context, part, shape !== "cross", radius, xy[i], xy[i + 1]);
        finish();
      }
      return;
    }
    case "cells":
      context.imageSmoothingEnabled = false;
      return context.drawImage(bitmap(mark), mark.x, mark.y, mark.width, mark.height);
    case "clip":
      context.rect(mark.box.x, mark.box.y, mark.box.width, mark.box.height);
      context.clip();
      return paintMarks(context, mark.marks, font);
    case "shift":
      context.translate(mark.x, mark.y);
      return paintMarks(context, mark.marks, font);
  }
}

function paintText(context: Context, mark: TextMark, font: string): void {
  const { size = FONT_SIZE, anchor = "start" } = mark;
  const runs = textRuns(mark.text);
  const use = (run: TextRun) => (context.font = `${mark.bold ? "bold " : ""}${run.size * size}px ${font}`);
  const widths = runs.map((run) => (use(run), context.measureText(run.text).width));
  let x = -{ start: 0, middle: 0.5, end: 1 }[anchor] * widths.reduce((a, b) => a + b, 0);
  context.fillStyle = mark.fill;
  context.translate(mark.x, mark.y);
  if (mark.upright) context.rotate(-Math.PI / 2);
  runs.forEach((run, i) => {
    if (runs.length > 1) use(run);
    context.fillText(run.text, x, (0.35 + run.drop) * size);
    x += widths[i];
  });
}

function trace(context: Context, xy: ArrayLike<number>, closed = false, scale = 1, x = 0, y = 0): void {
  context.moveTo(x + xy[0] * scale, y + xy[1] * scale);
  for (let i = 2; i < xy.length; i += 2) context.lineTo(x + xy[i] * scale, y + xy[i + 1] * scale);
  if (closed) context.closePath();
}

/** Sets the style once and returns what paints the current path with it. */
function painter(
  context: Context,
  { fill, stroke, strokeWidth = 1, dash = [], opacity = 1 }: Paint,
): () => void {
  context.globalAlpha = opacity;
  context.lineWidth = strokeWidth;
  context.setLineDash(dash);
  if (fill) context.fillStyle = fill;
  if (stroke) context.strokeStyle = stroke;
  return () => {
    if (fill) context.fill();
    if (stroke) context.stroke();
  };
}

const packedColors = new WeakMap<object, Uint32Array>();

function pack(colors: CellsMark["colors"]): Uint32Array {
  let packed = packedColors.get(colors);
  if (!packed) {
    const bytes = colors.flatMap((color) => {
      if (!color) return [0, 0, 0, 0];
      const { r, g, b } = rgb(color);
      return [r, g, b, 255];
    });
    packed = new Uint32Array(Uint8Array.from(bytes).buffer);
    packedColors.set(colors, packed);
  }
  return packed;
}

/** A pixel for each cell. */
export function imageOf({ rows, cols, levels, colors }: CellsMark): ImageData {
  const image = new ImageData(cols, rows);
  const pixels = new Uint32Array(image.data.buffer);
  const packed = pack(colors);
  for (let i = 0; i < pixels.length; i++) pixels[i] = packed[levels[i]];
  return image;
}

let scratch: OffscreenCanvas | undefined;

function bitmap(mark: CellsMark): OffscreenCanvas {
  const { rows, cols } = mark;
  scratch ??= new OffscreenCanvas(cols, rows);
  scratch.width = cols;
  scratch.height = rows;
  scratch.getContext("2d", { willReadFrequently: true })?.putImageData(imageOf(mark), 0, 0);
  return scratch;
}
