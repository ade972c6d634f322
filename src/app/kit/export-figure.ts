import { toCsv } from "../../data/writers/csv.ts";
import { paintMarks } from "../../figures/render/canvas.ts";
import type { Figure } from "../../figures/figure.ts";
import { figureToSvg } from "../../figures/render/svg.ts";
import { LIGHT } from "../../figures/theme.ts";
import { download, fileStem } from "./download.ts";

export type ExportFormat = "SVG" | "PNG" | "CSV";

export interface ExportSize {
  width: number;
  height: number;
}

/** About 300 dots an inch at the figure's own size. */
const PNG_SCALE = 3;

/** Saves a figure. It is drawn on white whatever the page's theme, since it is bound for paper. */
export async function exportFigure(
  figure: Figure,
  format: ExportFormat,
  size: ExportSize,
  metadata?: object,
) {
  const name = `${fileStem(figure.title)}.${format.toLowerCase()}`;
  if (format === "SVG") return download(name, figureToSvg(figure, { ...size, metadata }), "image/svg+xml");
  if (format === "PNG") return download(name, await toPng(figure, size));
  const { columns, rows } = figure.table();
  download(name, toCsv([columns, ...rows]), "text/csv");
}

function toPng(figure: Figure, { width, height }: ExportSize): Promise<Blob> {
  const canvas = new OffscreenCanvas(width * PNG_SCALE, height * PNG_SCALE);
  const context = canvas.getContext("2d")!;
  context.scale(PNG_SCALE, PNG_SCALE);
  paintMarks(context, [
    { kind: "rect", x: 0, y: 0, width, height, fill: LIGHT.background },
    ...figure.draw({ width, height, theme: LIGHT }).marks,
  ]);
  return canvas.convertToBlob();
}
