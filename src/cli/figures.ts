import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../engine/errors.ts";
import type { Figure } from "../figures/figure.ts";
import { captionOf } from "../figures/print/caption.ts";
import { layOut } from "../figures/print/page.ts";
import type { FigureStyle } from "../figures/print/style.ts";
import { pageToSvg } from "../figures/render/svg.ts";
import { writeWhole } from "./out.ts";
import { appFolder } from "./paths.ts";

export interface NamedFigure {
  name: string;
  figure: Figure;
}

/** Writes each figure as SVG and PDF, and its caption as text. */
export async function writeFigures(
  folder: string,
  figures: NamedFigure[],
  style: FigureStyle,
  metadata: object,
): Promise<void> {
  const { pageToPdf } = await import("../figures/render/pdf.ts");
  const loadFont = async (name: string) => new Response(await readFile(new URL(`data/${name}`, appFolder())));
  for (const { name, figure } of figures) {
    const write = (ending: string, content: string | Uint8Array) =>
      writeWhole(join(folder, `${name}.${ending}`), content, "--figures");
    const page = layOut(figure, style);
    write("svg", pageToSvg(page, metadata));
    write("txt", `${captionOf(figure, metadata)}\n`);
    const pdf = await pageToPdf(page, loadFont).catch((problem: unknown) => {
      if (!(problem instanceof InputError)) throw problem;
      console.error(`${name}.pdf was not written. ${problem.message}`);
    });
    if (pdf) write("pdf", pdf);
  }
}
