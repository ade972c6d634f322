import { defaultsOf, parseValues, type Declarations, type Values } from "../../engine/declaration.ts";
import { FIGURE_OPTIONS } from "../../figures/print/style.ts";

// What was last chosen in the export dialog, which the one-click exports follow too.

const KEY = "oensc-export";
const VERSION = 1;

// prettier-ignore
export const EXPORT_OPTIONS = {
  ...FIGURE_OPTIONS,
  format: { group: "Figures", kind: "choice", label: "Format", default: "SVG", choices: ["SVG", "PDF", "PNG"],
    help: "SVG can be edited, PDF has its fonts embedded, and PNG is pixels." },
  dpi: { group: "Figures", kind: "number", label: "Dots an inch", default: 600, integer: true, min: 72, max: 2400,
    help: "Journals ask for 300 to 1200." },
} as const satisfies Declarations;

export type ExportChoice = Values<typeof EXPORT_OPTIONS>;

/** The defaults, where the browser has no storage or what it holds cannot be read. */
export function rememberedChoice(): ExportChoice {
  try {
    const { version, ...values } = JSON.parse(localStorage.getItem(KEY) ?? "{}") as Record<string, unknown>;
    return { ...defaultsOf(EXPORT_OPTIONS), ...(version === VERSION && parseValues(EXPORT_OPTIONS, values)) };
  } catch {
    return defaultsOf(EXPORT_OPTIONS);
  }
}

export function remember(choice: ExportChoice): void {
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, ...choice }));
  } catch {
    // The choice still holds while the dialog is open.
  }
}
