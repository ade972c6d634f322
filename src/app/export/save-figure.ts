import { toCsv } from "../../data/writers/csv.ts";
import type { Figure } from "../../figures/figure.ts";
import { layOut } from "../../figures/print/page.ts";
import { pageToPng } from "../../figures/render/png.ts";
import { pageToSvg } from "../../figures/render/svg.ts";
import { download, fileStem } from "../kit/download.ts";
import { rememberedChoice } from "./choice.ts";

export type ExportFormat = "SVG" | "PDF" | "PNG" | "CSV";

/** Saves a figure. It is drawn on white whatever the page's theme, since it is bound for paper. */
export async function saveFigure(
  figure: Figure,
  format: ExportFormat,
  metadata?: object,
  choice = rememberedChoice(),
) {
  const name = `${fileStem(figure.title)}.${format.toLowerCase()}`;
  if (format === "CSV") {
    const { columns, rows } = figure.table();
    return download(name, toCsv([columns, ...rows]), "text/csv");
  }
  const page = layOut(figure, choice);
  if (format === "SVG") return download(name, pageToSvg(page, metadata), "image/svg+xml");
  if (format === "PNG") return download(name, await pageToPng(page, choice.dpi));
  const { pageToPdf } = await import("../../figures/render/pdf.ts");
  download(name, await pageToPdf(page, (font) => fetch(`data/${font}`)), "application/pdf");
}
