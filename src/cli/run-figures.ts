import type { Dataset } from "../data/dataset.ts";
import { Engine } from "../engine/oensc.ts";
import { lineChart } from "../figures/charts/line-chart.ts";
import { accuracyChart } from "../figures/explore/accuracy.ts";
import { affinities, coefficients } from "../figures/explore/coefficients.ts";
import { gallery } from "../figures/explore/gallery.ts";
import { spectrum } from "../figures/explore/spectrum.ts";
import { supportPoints } from "../figures/explore/support-points.ts";
import type { Figure } from "../figures/figure.ts";
import type { Work } from "../linalg/work.ts";
import { Run, type Playing, type RunResult } from "../run/run.ts";
import type { Overrides } from "../run/settings.ts";
import { History } from "../session/playback/history.ts";
import { momentOf } from "../session/playback/playback.ts";
import type { FigureData } from "../session/snapshot.ts";
import { Viewer } from "../session/views/viewer.ts";
import type { NamedFigure } from "./figures.ts";

/** As `runToEnd`, and also gives the figures that the Model view shows at the end of the same run. */
export function* runWithFigures(
  dataset: Dataset,
  overrides: Overrides,
  playing: Playing,
): Work<RunResult & { run: Run; figures: NamedFigure[] }> {
  const run = yield* Run.start(dataset, overrides, playing);
  const { engine } = run;
  const history = new History(run);
  while (!run.done) {
    const { due } = history;
    const arrivals = yield* run.advance(Math.min(run.blockSize, due - run.position));
    playing.onBlock?.(run, arrivals);
    if (engine && run.position === due) yield* history.addPoint();
  }
  const result = yield* run.finish();
  const all = engine ? yield* modelFigures(run, engine, history) : {};
  return {
    ...result,
    run,
    figures: Object.entries(all).flatMap(([name, figure]) => (figure ? { name, figure } : [])),
  };
}

type ByName = Record<string, Figure | undefined>;

function* modelFigures(run: Run, engine: Engine, history: History): Work<ByName> {
  const viewer = new Viewer(run, { projection: "neighbours", gallery: true, affinity: true });
  const moment = momentOf(engine, true);
  const shown: FigureData = {};
  while (viewer.isStale(moment)) Object.assign(shown, yield* viewer.refresh(moment, () => ({}), false, true));
  const { scene, plane } = shown;
  const { samples, truth } = run.dataset;
  const curve = { curves: history.curves(), earlier: [], samples, labelled: truth !== undefined };
  return {
    coefficients: scene && coefficients(scene, "cluster", truth?.names, samples),
    affinity: scene?.affinity && affinities(scene, scene.affinity, "cluster", samples),
    "support-points": scene && plane && supportPoints({ scene, plane }),
    accuracy: lineChart(accuracyChart({ ...curve, method: engine.variant, clock: "position" })),
    eigenvalues: engine.spectrum.length ? spectrum(engine.spectrum, engine.clusters) : undefined,
    atoms: scene && shown.gallery && gallery(shown.gallery, scene.atomLabels),
  };
}
