import { assign } from "../../engine/model.ts";
import { sceneView, type SceneView } from "../../kinds/scene/view.ts";
import { tracksView, type TracksView } from "../../kinds/tracks/view.ts";
import type { Work } from "../../linalg/work.ts";
import { mergedLabels, NO_NAMING, type Naming } from "../clusters/naming.ts";
import type { Playback } from "../playback/playback.ts";

export type KindView = (SceneView | TracksView) & { naming?: Naming };

/** The labels given so far in each run, −1 for the rest, and how far along the stream they reach. */
const labelled = new WeakMap<Playback, { labels: Int32Array; position: number }>();

/** Tracks or a scene with the clusters as they stand: the final ones, or those of the samples that have come. */
export function* kindView(playback: Playback, naming = NO_NAMING): Work<KindView | undefined> {
  const { dataset } = playback.run;
  if (!dataset.scene && !dataset.tracks) return undefined;
  const labels = mergedLabels(naming, playback.result?.labels.slice() ?? (yield* labelsSoFar(playback)));
  const clusters = labels.reduce(
    (most, label) => Math.max(most, label + 1),
    playback.moment.model.classifier.numbers.length,
  );
  const view = dataset.scene
    ? sceneView(dataset, dataset.scene, labels, clusters)
    : tracksView(dataset, labels, clusters);
  return { ...view, naming };
}

function* labelsSoFar(playback: Playback): Work<Int32Array> {
  const { run, moment } = playback;
  const last = labelled.get(playback);
  const known =
    last && last.position <= moment.position
      ? last
      : { labels: new Int32Array(run.dataset.samples).fill(-1), position: 0 };
  labelled.set(playback, known);
  while (known.position < moment.position) {
    const end = Math.min(known.position + run.blockSize, moment.position);
    const rows = run.rowsAt(known.position, end);
    const { labels } = yield* assign(run.read(rows), moment.model);
    rows.forEach((row, i) => (known.labels[row] = labels[i]));
    known.position = end;
  }
  return known.labels;
}
