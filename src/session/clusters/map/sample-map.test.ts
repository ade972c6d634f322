import { expect, test } from "vitest";
import { fromRows, range, toRows } from "../../../linalg/matrix.ts";
import { complete } from "../../../linalg/work.ts";
import { blobs, datasetOf, labelled } from "../fixtures/made-up.ts";
import { mapSamples, neighboursOf } from "./sample-map.ts";

const dataset = blobs(2000, 5);
const mapOf = (seed) =>
  complete(
    mapSamples(
      labelled(dataset, () => 0, seed),
      undefined,
      500,
    ),
  );
const map = mapOf(0);

function nearestOn(xy, i) {
  const apart = (j) =>
    i === j ? Infinity : Math.hypot(xy[2 * i] - xy[2 * j], xy[2 * i + 1] - xy[2 * j + 1]);
  return range(0, xy.length / 2).reduce((best, j) => (apart(j) < apart(best) ? j : best));
}

test("groups stay apart on the map, for the samples that were laid out and those placed among them", () => {
  const { xy } = map;
  expect(range(0, 400).filter((i) => nearestOn(xy, i) % 5 !== i % 5)).toHaveLength(0);
  expect(Math.max(...xy.map(Math.abs))).toBeCloseTo(1);
});

test("a line through the origin stays whole if the model ignores signs, and opposite groups stay apart if not", () => {
  const signed = toRows(blobs(600, 2).read(range(0, 600))).map((values, i) =>
    values.map((value) => ((i % 4 < 2 ? 1 : -1) * value) / Math.hypot(...values)),
  );
  const axes = fromRows([0, 1].map((axis) => signed[0].map((_, j) => Number(j === axis))));
  const bySubspace = {
    rule: { kind: "subspaces", subspaces: { bases: axes, dimension: 1 } },
    numbers: range(0, 2),
  };
  const byCentre = { rule: { kind: "centres", centres: fromRows(signed.slice(0, 4)) }, numbers: range(0, 4) };
  const oppositeNeighbours = (classifier) => {
    const { xy } = complete(
      mapSamples({ ...labelled(datasetOf(signed), () => 0), classifier }, undefined, 300),
    );
    return range(0, 200).filter((i) => nearestOn(xy, i) % 4 === (i + 2) % 4).length;
  };
  expect(oppositeNeighbours(bySubspace)).toBeGreaterThan(70);
  expect(oppositeNeighbours(byCentre)).toBe(0);
});

test("the map is the same for the same seed", () => {
  expect(mapOf(0).xy).toEqual(map.xy);
  expect(mapOf(1).xy).not.toEqual(map.xy);
});

test("a row's neighbours are those that comparing it with every row gives", () => {
  const rows = toRows(dataset.read(range(0, 2000)));
  const distance = (j) => Math.hypot(...rows[j].map((value, k) => value - rows[17][k]));
  const exact = [...rows.keys()].sort((a, b) => distance(a) - distance(b)).slice(1, 11);
  expect(
    complete(
      neighboursOf(
        labelled(dataset, () => 0),
        map,
        17,
        10,
      ),
    ).map(({ row }) => row),
  ).toEqual(exact);
});

test.each([
  ["one sample", [[1, 2]]],
  ["one feature", Array.from({ length: 30 }, (_, i) => [i])],
  ["equal samples", Array.from({ length: 400 }, () => [0, 0])],
  ["two distinct samples", Array.from({ length: 400 }, (_, i) => [i % 2, 1])],
])("%s can be mapped", (_, rows) => {
  const { xy } = complete(
    mapSamples(
      labelled(datasetOf(rows), () => 0),
      undefined,
      200,
    ),
  );
  expect(xy.filter((value) => Math.abs(value) <= 1.0001)).toHaveLength(2 * rows.length);
});
