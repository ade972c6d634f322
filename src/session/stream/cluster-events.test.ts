import { expect, test } from "vitest";
import { Random } from "../../linalg/random.ts";
import { ArrivalLog } from "../playback/arrival-log.ts";
import { clusterEvents } from "./cluster-events.ts";

const labelsOf = (length: number, label: (at: number) => number) =>
  Int32Array.from({ length }, (_, at) => label(at));

test("a cluster that comes, goes and comes back is reported at its first and last samples", () => {
  const present = (at: number) => (at >= 1000 && at < 2000) || at >= 4000;
  const labels = labelsOf(5000, (at) => (present(at) && at % 4 === 0 ? 2 : at % 2));
  expect(clusterEvents(labels, 100)).toEqual([
    { at: 1101, kind: "appeared", cluster: 2 },
    { at: 2097, kind: "gone", cluster: 2 },
    { at: 4101, kind: "appeared", cluster: 2 },
  ]);
});

test("strays neither hide a cluster's coming nor its going", () => {
  const random = new Random(1);
  const labels = labelsOf(9000, (at) => Number(random.uniform() < (at >= 3000 && at < 6000 ? 0.3 : 0.004)));
  const events = clusterEvents(labels, 0).map(({ at, kind }) => [kind, Math.round(at / 500) * 500]);
  expect(events).toEqual([
    ["appeared", 3000],
    ["gone", 6000],
  ]);
});

test("a cluster that becomes one of many has not gone", () => {
  const random = new Random(1);
  const events = clusterEvents(
    labelsOf(20_000, (at) => random.below(at < 5000 ? 2 : 100)),
    0,
  );
  expect(events.map(({ kind }) => kind)).toEqual(Array(98).fill("appeared"));
});

test("a few strays are no cluster", () => {
  expect(
    clusterEvents(
      labelsOf(5000, (at) => Number(at >= 2000 && at < 2005)),
      0,
    ),
  ).toEqual([]);
});

test.each([0.1, 0.01, 0.003, 0.0005])("a steady cluster with a share of %d has no events", (share) => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    expect(
      clusterEvents(
        labelsOf(40_000, () => Number(random.uniform() < share)),
        0,
      ),
    ).toEqual([]);
  }
});

test("the log keeps the latest labels in their order, also when its end is cut off", () => {
  const log = new ArrivalLog(8);
  log.add(labelsOf(13, (at) => at));
  expect([...log.labelsFrom(log.first)]).toEqual([5, 6, 7, 8, 9, 10, 11, 12]);
  log.cut(10);
  log.add(Int32Array.of(77));
  expect([...log.labelsFrom(log.first)]).toEqual([5, 6, 7, 8, 9, 77]);
  log.cut(2);
  log.add(Int32Array.of(88));
  expect([log.first, ...log.labelsFrom(log.first)]).toEqual([2, 88]);
});
