import type { Findings } from "../../session/clusters/findings.ts";
import type { Naming } from "../../session/clusters/naming.ts";
import type { Figure } from "../figure.ts";
import { byCluster } from "./coloring.ts";
import { confusionFigure } from "./confusion.ts";
import { mapFigure } from "./map.ts";
import { profileFigure } from "./profile.ts";

/** The figures of the Clusters view as it opens, by name. One with nothing to show is left out. */
export function overviewFigures(
  { description, xy, labels, fileRows }: Findings,
  naming: Naming,
): { name: string; figure: Figure }[] {
  const { confusion, profile } = description;
  const telling = profile.kind !== "columns" || profile.rows.length > 0;
  return [
    { name: "map", figure: mapFigure({ xy, coloring: byCluster(description, labels), fileRows }) },
    ...(telling ? [{ name: "profile", figure: profileFigure(description) }] : []),
    ...(confusion ? [{ name: "confusion", figure: confusionFigure(confusion, naming) }] : []),
  ];
}
