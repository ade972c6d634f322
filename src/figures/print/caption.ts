import { isOurs, METHODS } from "../../run/methods.ts";
import type { Settings } from "../../run/settings.ts";
import type { Figure } from "../figure.ts";

/** What a figure was made from. Its SVG stores all of it, so that it can be made again. */
export interface Provenance {
  /** A study's sentence on its data and seeds. Without it, the figure is of one run. */
  about?: string;
  data?: string;
  tunedWithLabels?: boolean;
  settings?: Partial<Settings>;
}

/** A caption to paste under the figure: what it shows, then the settings behind it. */
export function captionOf({ title, description }: Figure, provenance: Provenance = {}): string {
  const { about, data, tunedWithLabels, settings = {} } = provenance;
  const { method, recipe, lambda1, lambda2, delta, atoms, clusters, seed } = settings;
  const own = method && isOurs(method) && !about ? { λ1: lambda1, λ2: lambda2, δ: delta, m: atoms } : {};
  const values = Object.entries({ ...own, clusters, seed: about ? undefined : seed })
    .flatMap(([name, value]) => (value === undefined ? [] : `${name} = ${value}`))
    .concat(recipe ? `recipe ${recipe}` : []);
  return [
    `${title}.`,
    description,
    about ?? (method && `${METHODS[method].name}${data ? ` on ${data}` : ""}.`),
    values.length > 0 && `Settings: ${values.join(", ")}.`,
    tunedWithLabels && "The recipe was tuned on this data with its true labels.",
  ]
    .filter(Boolean)
    .join(" ");
}
