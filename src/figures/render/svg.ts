import { FONT, FONT_SIZE, OUTLINES, type CellsMark, type Figure, type Mark, type Paint } from "../figure.ts";
import type { Page } from "./page.ts";
import { textRuns } from "../parts/typography.ts";
import { LIGHT, type Theme } from "../theme.ts";

export interface SvgOptions {
  width?: number;
  height?: number;
  theme?: Theme;
  /** Stored in the file as JSON: whatever is needed to make the figure again. */
  metadata?: object;
  /** Starts the ids in it, which must differ between the figures of one HTML page. */
  id?: string;
}

/** A figure at a size in pixels, for a screen. */
export function figureToSvg(figure: Figure, options: SvgOptions = {}): string {
  const { width = 640, height = 400, theme = LIGHT, metadata, id } = options;
  const { title, description } = figure;
  const { marks } = figure.draw({ width, height, theme });
  return pageToSvg(
    { title, description, width, height, font: FONT, background: theme.background, marks },
    metadata,
    id,
  );
}

/** A standalone SVG file of vectors and real text. It needs no DOM. */
export function pageToSvg(page: Page, metadata?: object, id = "clip"): string {
  const { width, height, millimetres } = page;
  const length = (units: number) => (millimetres ? `${round(units * millimetres)}mm` : round(units));
  const size = `width="${length(width)}" height="${length(height)}" viewBox="0 0 ${round(width)} ${round(height)}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="${page.font}" font-size="${FONT_SIZE}" role="img">`,
    `<title>${escapeText(page.title)}</title>`,
    `<desc>${escapeText(page.description)}</desc>`,
    ...(metadata ? [`<metadata>${escapeText(JSON.stringify(metadata))}</metadata>`] : []),
    `<rect${attributes({ width, height })} fill="${page.background}"/>`,
    elements(page.marks, id),
    "</svg>\n",
  ].join("\n");
}

/** By `dy`, because editors disagree about baseline-shift. */
function spans(text: string, size: number): string {
  let drop = 0;
  return textRuns(text)
    .map((run) => {
      const dy = (run.drop - drop) * size;
      drop = run.drop;
      const own = attributes({
        dy: dy || undefined,
        "font-size": run.size < 1 ? run.size * size : undefined,
      });
      return own ? `<tspan${own}>${escapeText(run.text)}</tspan>` : escapeText(run.text);
    })
    .join("");
}

function elements(marks: readonly Mark[], id: string): string {
  return marks.map((mark, i) => element(mark, `${id}-${i}`)).join("\n");
}

function element(mark: Mark, id: string): string {
  switch (mark.kind) {
    case "text": {
      const { x, y, size = FONT_SIZE } = mark;
      // An explicit baseline, because editors disagree about dominant-baseline.
      const placed = attributes({
        x,
        y: y + 0.35 * size,
        fill: mark.fill,
        "font-size": mark.size,
        "font-weight": mark.bold ? "bold" : undefined,
        "text-anchor": mark.anchor,
        transform: mark.upright ? `rotate(-90 ${round(x)} ${round(y)})` : undefined,
      });
      return `<text${placed}>${spans(mark.text, size)}</text>`;
    }
    case "rect": {
      const { x, y, width, height } = mark;
      return `<rect${attributes({ x, y, width, height })}${paint(mark)}/>`;
    }
    case "line":
      return `<path d="${outline(mark.xy, mark.closed)}" stroke-linejoin="round"${paint(mark)}/>`;
    case "points": {
      const { xy, radius, shape = "circle" } = mark;
      const points = Array.from({ length: xy.length / 2 }, (_, i) => {
        const centre = [xy[2 * i], xy[2 * i + 1]];
        if (shape === "circle") return `<circle${attributes({ cx: centre[0], cy: centre[1], r: radius })}/>`;
        const parts = OUTLINES[shape].map((corners) =>
          outline(
            corners.map((offset, k) => centre[k % 2] + offset * radius),
            shape !== "cross",
          ),
        );
        return `<path d="${parts.join("")}"/>`;
      });
      return `<g${attributes({ class: mark.name })}${paint(mark)}>${points.join("")}</g>`;
    }
    case "cells":
      return cells(mark);
    case "clip":
      return `<clipPath id="${id}"><rect${attributes({ ...mark.box })}/></clipPath>\n<g clip-path="url(#${id})">\n${elements(mark.marks, id)}\n</g>`;
    case "shift":
      return `<g transform="translate(${round(mark.x)} ${round(mark.y)})">\n${elements(mark.marks, id)}\n</g>`;
  }
}

/** One path a colour, in which a run of cells is a stroke one row thick: about 7 bytes a cell. */
function cells({ x, y, width, height, rows, cols, levels, colors, name }: CellsMark): string {
  const paths = colors.map(() => ({ d: "", x: 0, y: 0 }));
  for (let i = 0; i < rows; i++) {
    for (let j = 0, end = 0; j < cols; j = end) {
      const level = levels[i * cols + j];
      while (end < cols && levels[i * cols + end] === level) end++;
      if (!colors[level]) continue;
      const path = paths[level];
      path.d += `m${j - path.x} ${i - path.y}h${end - j}`;
      path.x = end;
      path.y = i;
    }
  }
  const scale = [width / cols, height / rows].map((factor) => Number(factor.toPrecision(6))).join(" ");
  const transform = `translate(${round(x)} ${round(y)}) scale(${scale}) translate(0 .5)`;
  const strokes = paths.map(({ d }, level) => (d ? `<path stroke="${colors[level]}" d="${d}"/>` : ""));
  return `<g${attributes({ class: name, transform })} fill="none" shape-rendering="crispEdges">${strokes.join("")}</g>`;
}

function outline(xy: ArrayLike<number>, closed = false): string {
  let d = "";
  for (let i = 0; i < xy.length; i += 2) d += `${i ? "L" : "M"}${round(xy[i])} ${round(xy[i + 1])}`;
  return closed ? `${d}Z` : d;
}

function paint({ fill = "none", stroke, strokeWidth, dash, opacity }: Paint): string {
  return attributes({
    fill,
    stroke,
    "stroke-width": strokeWidth,
    "stroke-dasharray": dash?.join(" ") || undefined,
    "fill-opacity": opacity,
    "stroke-opacity": opacity,
  });
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) =>
      value === undefined ? "" : ` ${name}="${typeof value === "number" ? round(value) : value}"`,
    )
    .join("");
}

function round(value: number): number {
  return Math.round(value * 100) / 100;
}

/** Also replaces the characters that XML forbids, which a user's label may hold. */
export function escapeText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
}
