import { expect, test } from "vitest";
import { range } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { complete } from "../../linalg/work.ts";
import { userData } from "../fixtures/finished-study.ts";
import { neighbourAgreement, neighboursOf } from "./agreement.ts";

test("agreement is 1 for the true subspaces, and 0 for random clusters and for a single one", () => {
  const dataset = userData({ scatter: 0, samples: 600 });
  const rows = range(0, 600);
  const neighbours = complete(neighboursOf(dataset, rows, "none"));
  const random = new Random(1);
  expect(neighbourAgreement(neighbours, dataset.truth!.of(rows))).toBe(1);
  expect(
    neighbourAgreement(
      neighbours,
      rows.map(() => random.below(3)),
    ),
  ).toBeCloseTo(0, 1);
  expect(
    neighbourAgreement(
      neighbours,
      rows.map(() => 0),
    ),
  ).toBe(0);
});

test("agreement matches a case worked by hand", () => {
  // Three of four pairs agree, where chance gives one in three.
  const neighbours = [[1], [0], [3], [0]].map((near) => Int32Array.from(near));
  expect(neighbourAgreement(neighbours, Int32Array.of(0, 0, 1, 1))).toBeCloseTo((3 / 4 - 1 / 3) / (2 / 3));
});
