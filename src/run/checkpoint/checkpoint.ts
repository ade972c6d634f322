import { CodingStatistics } from "../../engine/coding/statistics.ts";
import { InputError } from "../../engine/errors.ts";
import { Engine } from "../../engine/oensc.ts";
import { OutlierDetector } from "../../engine/outliers/outlier-detector.ts";
import { CodingQueue } from "../../engine/parallel/coding-queue.ts";
import { ArrivalCoder } from "../../engine/stream/arrival-coder.ts";
import { ChangeDetector } from "../../engine/stream/change-detector.ts";
import { LabelledReservoir } from "../../engine/stream/labelled-reservoir.ts";
import { RecentSamples } from "../../engine/stream/recent-samples.ts";
import { RefitSchedule } from "../../engine/stream/refit-schedule.ts";
import { Reservoir } from "../../engine/stream/reservoir.ts";
import { SampleStores } from "../../engine/stream/sample-stores.ts";
import type { Work } from "../../linalg/work.ts";
import { ArrivalWindow } from "../arrival-window.ts";
import { Chooser } from "../chooser.ts";
import { Run } from "../run.ts";
import { copyGraph, restoreGraph, type Classes, type Graph } from "./object-graph.ts";

/**
 * Every class that a run's state is made of. All fields are taken but those named here, which must change no result.
 * A class or a function that is not listed makes `takeCheckpoint` throw.
 */
export const STATE_CLASSES: Classes = {
  Run: { type: Run, without: ["surroundings"] },
  Chooser: { type: Chooser },
  ArrivalWindow: { type: ArrivalWindow },
  Engine: { type: Engine, without: ["helper", "onUpdate", "skipsLabels"] },
  ArrivalCoder: { type: ArrivalCoder, without: ["helper", "cache", "featureCache"] },
  CodingQueue: { type: CodingQueue, without: ["helper", "backlog"] },
  CodingStatistics: { type: CodingStatistics },
  ChangeDetector: { type: ChangeDetector },
  RefitSchedule: { type: RefitSchedule },
  SampleStores: { type: SampleStores },
  Reservoir: { type: Reservoir },
  LabelledReservoir: { type: LabelledReservoir },
  RecentSamples: { type: RecentSamples },
  OutlierDetector: { type: OutlierDetector },
};

/** The whole state of a run between two blocks, as plain data that never changes. */
export interface Checkpoint {
  position: number;
  graph: Graph;
}

/** It shares the memory of whatever has not changed since an `earlier` checkpoint of the same run. */
export function* takeCheckpoint(run: Run, earlier?: Checkpoint): Work<Checkpoint> {
  if (!run.engine) throw new InputError("Only OENSC, OENSC-S and OENSC-B can be stopped and taken up again.");
  yield* run.engine.arrivals.drain();
  return { position: run.position, graph: copyGraph(run, STATE_CLASSES, earlier?.graph) };
}

/**
 * A new run that goes on bit for bit as the old one did. It gets the data set and the second thread of the run it is
 * `like`. Without one it has neither, and is fed by `take`.
 */
export function restoreRun({ graph }: Pick<Checkpoint, "graph">, like?: Run): Run {
  const run = restoreGraph(graph, STATE_CLASSES) as Run;
  run.surroundLike(like);
  return run;
}
