import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import type { Dataset } from "../../data/dataset.ts";
import { csv, notesOf, open, valuesOf } from "../../data/fixtures/helpers.ts";
import { publicData } from "../../data/fixtures/public-data.ts";
import { withRows } from "../../data/subsample.ts";
import { assign } from "../../engine/model.ts";
import { loadModel, saveModel } from "../../engine/saved-model/saved-model.ts";
import { range } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { complete } from "../../linalg/work.ts";
import { runToEnd } from "../../run/run.ts";
import { array, kindFixture } from "../fixtures/helpers.ts";
import { generateTracks } from "./generated.ts";

const cluster = (dataset: Dataset, overrides = {}) => complete(runToEnd(dataset, overrides));

const whole = generateTracks();
const film = withRows(
  whole,
  range(0, 140).map((i) => 3 * i),
  "third",
);
const rows = valuesOf(film);
const [points, frames] = [rows.length, rows[0].length / 2];
const at = (axis: number, point: number, frame: number) => (axis === 2 ? 1 : rows[point][2 * frame + axis]);

describe("an array of tracks", () => {
  test.each([
    ["3 × points × frames", array([3, points, frames], at)],
    ["2 × points × frames", array([2, points, frames], at)],
    ["2 × frames × points", array([2, frames, points], (axis, frame, point) => at(axis, point, frame))],
    ["points × frames × 2", array([points, frames, 2], (point, frame, axis) => at(axis, point, frame))],
    ["frames × points × 3", array([frames, points, 3], (frame, point, axis) => at(axis, point, frame))],
  ])("is read from %s", async (_, file) => {
    const dataset = await open(file);
    expect(dataset.tracks).toEqual({ frames });
    expect(valuesOf(dataset)).toEqual(rows);
  });

  test("takes its labels from a second file, and a table is tracks when it is said to be", async () => {
    const labelled = await open([array([2, points, frames], at), array([points], (point) => point % 3)]);
    expect(labelled.truth?.names).toEqual(["0", "1", "2"]);
    expect((await open(csv(rows), { kind: "tracks" })).tracks).toEqual({ frames });
    await expect(open(csv(rows.map((row) => row.slice(1))), { kind: "tracks" })).rejects.toThrow(
      "needs 2 or 3 ×",
    );
  });

  test("has its gaps filled in and counted", async () => {
    const lost = (point: number, frame: number) => point === 0 && [0, 5, frames - 1].includes(frame);
    const dataset = await open(
      array([3, points, frames], (axis, point, frame) => (lost(point, frame) ? NaN : at(axis, point, frame))),
    );
    const [track] = valuesOf(dataset);
    expect([track[0], track.at(-1)]).toEqual([rows[0][2], rows[0].at(-3)]);
    expect(track[10]).toBeCloseTo((rows[0][8] + rows[0][12]) / 2, 3);
    expect(notesOf(dataset)).toContain("Warning: 3 positions are missing");
  });

  test("is not made of two channels that swing in time, nor of three unknown slices", async () => {
    const random = new Random(1);
    const series = await open(
      array([60, 50, 2], (_, time, channel) => Math.sin(time / 5 + channel) + 0.1 * random.normal()),
    );
    expect([series.tracks, series.samples]).toEqual([undefined, 60]);
    await expect(open(array([3, 100, 20], () => random.normal()))).rejects.toThrow(
      "only 3 samples. Set the kind",
    );
  });

  test("is not joined with another film", async () => {
    const file = kindFixture("tracks_truth.mat");
    await expect(open([file, file])).rejects.toThrow("oensc study");
  });
});

describe("the motions", () => {
  test("are found and counted with no labels, and the result says what found them", () => {
    const { labels, clusters, notes } = cluster({ ...film, truth: undefined });
    expect(clusters).toBe(3);
    expect(
      new Set(Array.from(film.truth!.of(range(0, points)), (body, i) => `${body} ${labels[i]}`)).size,
    ).toBe(3);
    expect(notes.join()).toContain("not from the codes");
  });

  test("of tracks that were not fitted come from the saved model", () => {
    const { run, labels } = cluster(film);
    const model = complete(loadModel(saveModel(run.engine!.model())));
    const all = range(0, whole.samples);
    const found = complete(assign(whole.read(all), model)).labels;
    const bodies = whole.truth!.of(all);
    const clusterOf = (body: number) => labels[Math.ceil(bodies.indexOf(body) / 3)];
    expect(found.filter((label, i) => label !== clusterOf(bodies[i])).length).toBeLessThan(5);
  });

  test.each([1, 2, 5])(
    "of five identical tracks are %i clusters at most, not a failure",
    async (clusters) => {
      const { labels } = cluster(await open(array([2, 5, 6], (axis) => axis + 1)), {
        clusters,
      });
      expect(new Set(labels).size).toBe(1);
    },
  );

  test.skipIf(!publicData("hopkins155")).each(["cars3", "2R3RTCRT_g13"])(
    "of Hopkins155's %s are right but for a few tracks",
    async (name) => {
      const dataset = await open(readFileSync(publicData(`hopkins155/${name}_truth.mat`)!));
      // The copy in pixels, not the normalised one.
      expect(Math.max(...valuesOf(dataset)[0])).toBeGreaterThan(10);
      expect(cluster(dataset).scores!.acc).toBeGreaterThan(0.98);
    },
  );
});
