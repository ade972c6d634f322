import { rgb } from "d3";
import { GState, jsPDF } from "jspdf";
import { InputError } from "../../engine/errors.ts";
import {
  FONT,
  FONT_SIZE,
  OUTLINES,
  type CellsMark,
  type Mark,
  type Paint,
  type TextMark,
} from "../figure.ts";
import { textRuns } from "../parts/typography.ts";
import type { Page } from "./page.ts";

const POINTS_PER_MM = 72 / 25.4;

/** A one-page PDF of vectors and real text, with the characters that it uses embedded. */
export async function pageToPdf(
  page: Page,
  loadAsset: (name: string) => Promise<Response>,
): Promise<Uint8Array> {
  const scale = page.millimetres ? page.millimetres * POINTS_PER_MM : 0.75;
  const format = [page.width * scale, page.height * scale];
  const pdf = new jsPDF({
    unit: "pt",
    format,
    orientation: format[0] > format[1] ? "landscape" : "portrait",
    compress: true,
    putOnlyUsedFonts: true,
    floatPrecision: 3,
  });
  const [font, family] = page.font === FONT ? ["sans", "Arimo"] : ["serif", "Tinos"];
  for (const weight of ["normal", "bold"]) {
    const name = `font-${font}-${weight}.ttf`;
    const response = await loadAsset(name);
    if (!response.ok)
      throw new InputError(`The font data/${name} could not be loaded. Check the connection.`);
    pdf.addFileToVFS(name, binaryText(new Uint8Array(await response.arrayBuffer())));
    pdf.addFont(name, faceOf(family, weight === "bold"), "normal");
  }
  pdf.setDocumentProperties({ title: page.title, creator: "OENSC Explorer" });
  pdf.setLineJoin("round");
  const background: Mark = {
    kind: "rect",
    x: 0,
    y: 0,
    width: page.width,
    height: page.height,
    fill: page.background,
  };
  new Painter(pdf, family, scale).paintAll([background, ...page.marks]);
  return new Uint8Array(pdf.output("arraybuffer"));
}

/** A PDF tells fonts apart by their names alone. */
function faceOf(family: string, bold = false): string {
  return bold ? `${family}-Bold` : family;
}

function binaryText(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}

/** Draws marks, whose origin lies at (left, top) of the page in their own units. */
class Painter {
  constructor(
    private readonly pdf: jsPDF,
    private readonly family: string,
    private readonly scale: number,
    private readonly left = 0,
    private readonly top = 0,
  ) {}

  paintAll(marks: readonly Mark[]): void {
    for (const mark of marks) {
      this.pdf.saveGraphicsState();
      this.paint(mark);
      this.pdf.restoreGraphicsState();
    }
  }

  private paint(mark: Mark): void {
    const { pdf, scale } = this;
    switch (mark.kind) {
      case "text":
        return this.text(mark);
      case "cells":
        return this.cells(mark);
      case "rect":
        return this.painted(mark, () => this.rect(mark.x, mark.y, mark.width, mark.height))();
      case "line":
        return mark.xy.length ? this.painted(mark, () => this.trace(mark.xy, mark.closed))() : undefined;
      case "points": {
        const { xy, radius, shape = "circle" } = mark;
        let i = 0;
        const point = this.painted(mark, () => {
          if (shape === "circle") pdf.circle(...this.place(xy[i], xy[i + 1]), radius * scale, null);
          else
            for (const corners of OUTLINES[shape])
              this.trace(
                corners.map((offset, k) => xy[i + (k % 2)] + offset * radius),
                shape !== "cross",
              );
        });
        for (; i < xy.length; i += 2) point();
        return;
      }
      case "clip":
        this.rect(mark.box.x, mark.box.y, mark.box.width, mark.box.height);
        pdf.clip().discardPath();
        return this.paintAll(mark.marks);
      case "shift":
        return new Painter(pdf, this.family, scale, this.left + mark.x, this.top + mark.y).paintAll(
          mark.marks,
        );
    }
  }

  private place(x: number, y: number): [number, number] {
    return [(this.left + x) * this.scale, (this.top + y) * this.scale];
  }

  private rect(x: number, y: number, width: number, height: number): void {
    this.pdf.rect(...this.place(x, y), width * this.scale, height * this.scale, null);
  }

  private trace(xy: ArrayLike<number>, closed = false): void {
    this.pdf.moveTo(...this.place(xy[0], xy[1]));
    for (let i = 2; i < xy.length; i += 2) this.pdf.lineTo(...this.place(xy[i], xy[i + 1]));
    if (closed) this.pdf.close();
  }

  /** Sets the style once, and returns what builds a path and paints it in that style. */
  private painted(
    { fill, stroke, strokeWidth = 1, dash = [], opacity = 1 }: Paint,
    path: () => void,
  ): () => void {
    const { pdf, scale } = this;
    if (opacity < 1) {
      const share = Number(opacity.toFixed(2));
      pdf.setGState(new GState({ opacity: share, "stroke-opacity": share }));
    }
    if (fill) pdf.setFillColor(rgb(fill).formatHex());
    if (stroke) {
      pdf.setDrawColor(rgb(stroke).formatHex()).setLineWidth(strokeWidth * scale);
      pdf.setLineDashPattern(
        dash.map((length) => length * scale),
        0,
      );
    }
    return () => {
      path();
      if (fill && stroke) pdf.fillStroke();
      else if (fill) pdf.fill();
      else if (stroke) pdf.stroke();
      else pdf.discardPath();
    };
  }

  /** One path a colour, with a rectangle for each run of cells. */
  private cells({ x, y, width, height, rows, cols, levels, colors }: CellsMark): void {
    const runs = colors.map((): number[][] => []);
    for (let i = 0; i < rows; i++) {
      for (let j = 0, end = 0; j < cols; j = end) {
        while (end < cols && levels[i * cols + end] === levels[i * cols + j]) end++;
        runs[levels[i * cols + j]]?.push([i, j, end - j]);
      }
    }
    const [across, down] = [width / cols, height / rows];
    colors.forEach((fill, level) => {
      if (!fill || runs[level].length === 0) return;
      this.painted({ fill }, () => {
        for (const [i, j, length] of runs[level])
          this.rect(x + j * across, y + i * down, length * across, down);
      })();
    });
  }

  private text({ x, y, text, fill, size = FONT_SIZE, anchor = "start", bold, upright }: TextMark): void {
    const { pdf } = this;
    const points = size * this.scale;
    pdf.setFont(faceOf(this.family, bold), "normal").setTextColor(rgb(fill).formatHex());
    const runs = textRuns(text.replace(/\p{Cc}/gu, " "));
    const widths = runs.map((run) => pdf.getStringUnitWidth(this.drawable(run.text)) * run.size * points);
    let along = -{ start: 0, middle: 0.5, end: 1 }[anchor] * widths.reduce((a, b) => a + b, 0);
    const [left, top] = this.place(x, y);
    runs.forEach((run, i) => {
      const below = (0.35 + run.drop) * points;
      pdf.setFontSize(run.size * points);
      if (upright) pdf.text(run.text, left + below, top - along, { angle: 90 });
      else pdf.text(run.text, left + along, top + below);
      along += widths[i];
    });
  }

  /** A character that the font lacks would be left out without a word. */
  private drawable(text: string): string {
    const font = this.pdf.getFont().metadata as { characterToGlyph(code: number): number };
    const missing = [...text].find((letter) => !font.characterToGlyph(letter.codePointAt(0) ?? 0));
    if (missing === undefined) return text;
    throw new InputError(
      `The PDF's font has no "${missing}". Export the figure as SVG, which uses your own fonts.`,
    );
  }
}
