import { FONT, FONT_SIZE, shorten, type Figure, type Mark } from "../figure.ts";
import { legend } from "../parts/legend.ts";
import type { Page } from "../render/page.ts";
import { LIGHT } from "../theme.ts";
import { GREY, inGreyscale } from "./greyscale.ts";
import type { FigureStyle } from "./style.ts";

const POINTS_PER_MM = 72 / 25.4;
const WIDTHS = { "one-column": 89, "two-column": 183, slide: 254 };
const SLIDE = { height: 143, textFactor: 2 };
/** No text but a subscript leaves this range of points, whatever size a figure asks for. */
const TEXT_POINTS = { smallest: 7, largest: 9 };
const SERIF = "'Times New Roman', Times, 'Liberation Serif', serif";
const TITLE_HEIGHT = 18;
/** Print shows finer cells than a screen. */
const CELLS_PER_UNIT = 3;

/** Lays a figure out for paper. The text has its size in points, and the figure takes the room that is left. */
export function layOut(figure: Figure, style: FigureStyle): Page {
  const { figureHeight } = style;
  const factor = style.figureSize === "slide" ? SLIDE.textFactor : 1;
  const unit = (factor * style.figureText) / FONT_SIZE / POINTS_PER_MM;
  const fitting = (figure.narrowest ?? 0) * unit > WIDTHS["one-column"] ? "two-column" : "one-column";
  const size = style.figureSize === "auto" ? fitting : style.figureSize;
  const width = (size === "custom" ? style.figureWidth : WIDTHS[size]) / unit;
  const theme = style.figureGreyscale ? GREY : LIGHT;

  const top = style.figureTitle ? TITLE_HEIGHT : 0;
  const key = legend(figure.key?.(theme) ?? [], { x: 8, y: 0, width: width - 16 }, theme);
  const fixed =
    size === "slide" ? SLIDE.height : size === "custom" && figureHeight !== "auto" && figureHeight;
  const body = fixed ? Math.max(1, fixed / unit - top - key.height) : heightOf(figure, width);
  const title = shorten(figure.title, 0.85 * width);
  const marks: Mark[] = [
    ...(top
      ? [{ kind: "text" as const, x: 8, y: 9, text: title, size: 12, bold: true, fill: theme.ink }]
      : []),
    {
      kind: "shift",
      x: 0,
      y: top,
      marks: figure.draw({ width, height: body, theme, detail: CELLS_PER_UNIT }).marks,
    },
    { kind: "shift", x: 0, y: top + body, marks: key.marks },
  ];
  const [least, most] = [TEXT_POINTS.smallest, TEXT_POINTS.largest].map(
    (points) => (FONT_SIZE * points) / style.figureText,
  );
  const legible = mapMarks(marks, (mark) =>
    mark.kind === "text" && mark.size ? { ...mark, size: Math.min(most, Math.max(least, mark.size)) } : mark,
  );
  return {
    title: figure.title,
    description: figure.description,
    width,
    height: top + body + key.height,
    millimetres: unit,
    font: style.figureFont === "serif" ? SERIF : FONT,
    background: theme.background,
    marks: style.figureGreyscale ? mapMarks(legible, inGreyscale) : legible,
  };
}

/** Nearly square in a column, and wider than high across a page. */
export function heightOf(figure: Figure, width: number): number {
  return figure.heightFor?.(width) ?? Math.min(0.76 * width, 150 + 0.3 * width);
}

function mapMarks(marks: readonly Mark[], change: (mark: Mark) => Mark): Mark[] {
  return marks.map((mark) =>
    "marks" in mark ? { ...mark, marks: mapMarks(mark.marks, change) } : change(mark),
  );
}
