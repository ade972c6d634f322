import type { Dataset } from "../data/dataset.ts";
import { toCsv } from "../data/writers/csv.ts";
import { toNpy } from "../data/writers/npz.ts";
import { InputError } from "../engine/errors.ts";
import { layOut } from "../figures/print/page.ts";
import { DEFAULT_STYLE } from "../figures/print/style.ts";
import { pageToSvg } from "../figures/render/svg.ts";
import { mapFigure } from "../kinds/scene/figure.ts";
import { mapArray, sceneView, type SceneView } from "../kinds/scene/view.ts";
import type { Run, RunResult } from "../run/run.ts";
import { writeWhole } from "./out.ts";

const BY_ENDING: Record<string, ((view: SceneView, metadata: object) => string | Uint8Array) | undefined> = {
  svg: (view, metadata) => pageToSvg(layOut(mapFigure(view), DEFAULT_STYLE), metadata),
  npy: (view) => toNpy(mapArray(view)),
  csv: (view) => toCsv(mapFigure(view).table().rows),
};

/** Checks `--map` before the run, and gives what writes it afterwards. */
export function mapWriter(path: string, { scene, name }: Dataset): (run: Run, result: RunResult) => void {
  const format = BY_ENDING[/\.(svg|npy|csv)$/i.exec(path)?.[1].toLowerCase() ?? ""];
  if (!format)
    throw new InputError(`--map writes a figure (.svg) or an array (.npy or .csv), not "${path}".`);
  if (!scene)
    throw new InputError(
      `--map needs a scene, and ${name} was not read as one. Leave it out, or give --kind scene.`,
    );
  return ({ dataset, settings }, { labels, clusters }) => {
    const view = sceneView(
      dataset,
      dataset.scene ?? scene,
      labels,
      labels.reduce((most, label) => Math.max(most, label + 1), clusters),
    );
    writeWhole(path, format(view, { data: name, settings }), "--map");
  };
}
