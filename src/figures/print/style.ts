import { defaultsOf, type Declarations, type Values } from "../../engine/declaration.ts";

/** How figures are exported. The export dialog and the command line's flags are made from this. */
// prettier-ignore
export const FIGURE_OPTIONS = {
  figureSize: { group: "Figures", kind: "choice", label: "Size", default: "auto", choices: ["auto", "one-column", "two-column", "slide", "custom"],
    help: "One column is 89 mm wide and two are 183 mm; auto takes two only where one is too narrow. A slide is 254 × 143 mm, with text twice as large." },
  figureWidth: { group: "Figures", kind: "number", label: "Width (mm)", default: 120, min: 50, max: 600,
    help: "The width of a custom figure, in millimetres." },
  figureHeight: { group: "Figures", kind: "number", label: "Height (mm)", default: "auto", auto: true, min: 30, max: 600,
    help: "The height of a custom figure, in millimetres; auto suits its content." },
  figureText: { group: "Figures", kind: "number", label: "Text (pt)", default: 8, min: 7, max: 9,
    help: "The size of the text in points. The figure is laid out around it." },
  figureFont: { group: "Figures", kind: "choice", label: "Font", default: "sans", choices: ["sans", "serif"],
    help: "sans has the measures of Helvetica, and serif those of Times." },
  figureTitle: { group: "Figures", kind: "flag", label: "Title", default: false,
    help: "Writes the title above the figure; a journal has it in the caption." },
  figureGreyscale: { group: "Figures", kind: "flag", label: "Greyscale", default: false,
    help: "Uses greys only, with shapes and dashes where colours told things apart." },
} as const satisfies Declarations;

export type FigureStyle = Values<typeof FIGURE_OPTIONS>;
export const DEFAULT_STYLE = defaultsOf(FIGURE_OPTIONS);
