import { InputError } from "../engine/errors.ts";
import { DEFAULT_STYLE, FIGURE_OPTIONS, type FigureStyle } from "../figures/print/style.ts";
import type { Overrides } from "../run/settings.ts";
import { flagName } from "./arguments.ts";

/** Parts the flags that style figures from the settings of the run. */
export function splitStyle(
  values: Overrides & Partial<FigureStyle>,
  wanted: boolean,
): { overrides: Overrides; style: FigureStyle } {
  const entries = Object.entries(values);
  const given = entries.filter(([name]) => name in FIGURE_OPTIONS);
  if (given.length && !wanted)
    throw new InputError(`${flagName(given[0][0])} styles figures. Name their folder with --figures.`);
  const measured = values.figureWidth !== undefined || values.figureHeight !== undefined;
  if (measured && (values.figureSize ?? "custom") !== "custom")
    throw new InputError(
      `--figure-size ${values.figureSize} has its own width and height. Leave out one or the other.`,
    );
  return {
    overrides: Object.fromEntries(entries.filter(([name]) => !(name in FIGURE_OPTIONS))),
    style: { ...DEFAULT_STYLE, ...(measured && { figureSize: "custom" }), ...Object.fromEntries(given) },
  };
}
