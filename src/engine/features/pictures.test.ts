import { expect, test } from "vitest";
import { mean, sum } from "../../linalg/elementwise.ts";
import { fromRows, row, toRows } from "../../linalg/matrix.ts";
import { deskew } from "../../linalg/pictures.ts";
import { Random } from "../../linalg/random.ts";
import { fitPatchFilters, gradientHistograms, localContrast, patchFeatures, resize } from "./pictures.ts";

const size = { height: 11, width: 13 };
const paint = (...shades) =>
  fromRows(
    shades.map((shade) => Array.from({ length: 143 }, (_, at) => shade(Math.floor(at / 13), at % 13, at))),
  );
const grain = new Random(0).normals(143).map((value) => 3 + value);
const texture = paint((_y, _x, at) => grain[at]);
const close = (values, digits) => [...values].map((value) => expect.closeTo(value, digits));
const window = (cell, at, pixels, cells) => Math.exp(-2 * (((at + 0.5) * cells) / pixels - cell - 0.5) ** 2);

test("resizing averages over boxes, split pixels included", () => {
  const small = resize(fromRows([[0, 3, 6, 6, 9, 12]]), { height: 2, width: 3 }, { height: 1, width: 2 });
  expect([...small.data]).toEqual(close([4, 8], 5));
});

test.each([
  [3, 8],
  [9, 5],
])("gradient histograms on %i cells with %i bins follow their definition", (cells, bins) => {
  const pixel = (y, x) => grain[Math.min(10, Math.max(0, y)) * 13 + Math.min(12, Math.max(0, x))];
  const expected = new Float64Array(cells * bins * cells);
  for (let at = 0; at < 143; at++) {
    const [y, x] = [Math.floor(at / 13), at % 13];
    const [gx, gy] = [pixel(y, x + 1) - pixel(y, x - 1), pixel(y + 1, x) - pixel(y - 1, x)];
    const place = ((Math.atan2(gy, gx) / (2 * Math.PI) + 1) % 1) * bins;
    expected.forEach((_, i) => {
      const away = Math.abs(place - (Math.floor(i / cells) % bins));
      const weight = window(Math.floor(i / (cells * bins)), y, 11, cells) * window(i % cells, x, 13, cells);
      expected[i] += Math.hypot(gx, gy) * Math.max(0, 1 - Math.min(away, bins - away)) * weight;
    });
  }
  expect([...gradientHistograms(texture, size, cells, bins).data].map((root) => root * root)).toEqual(
    close(expected, 3),
  );
});

test("deskewing stands a slanted stroke upright in the middle, and leaves a blank picture blank", () => {
  const upright = deskew(
    paint(
      (y, x) => Number(x === y),
      () => 0,
    ),
    11,
    13,
  );
  expect([...upright.data]).toEqual(
    close(
      paint(
        (_, x) => Number(x === 6),
        () => 0,
      ).data,
      4,
    ),
  );
});

test("local contrast follows its definition, at any brightness", () => {
  const blur = (values) =>
    values.map((_, at) => {
      const weights = values.map((_, to) =>
        Math.exp(-((Math.floor(at / 13) - Math.floor(to / 13)) ** 2 + ((at % 13) - (to % 13)) ** 2) / 8),
      );
      return sum(weights.map((weight, to) => weight * values[to])) / sum(weights);
    });
  const detail = blur([...grain]).map((local, at) => grain[at] - local);
  const spread = blur(detail.map((value) => value ** 2)).map(Math.sqrt);
  const expected = close(
    detail.map((value, at) => value / (spread[at] + 0.1 * mean(spread))),
    3,
  );
  const evened = localContrast(
    paint(
      (_y, _x, at) => grain[at],
      (_y, _x, at) => 1e25 * grain[at],
    ),
    size,
    2,
  );
  expect(toRows(evened)).toEqual([expected, expected]);
});

test("patch features follow their definition, and are the same for a mirror image", () => {
  const bank = fitPatchFilters(texture, size, 5, new Random(0));
  const oneSide = (pixel) =>
    toRows(bank.filters).map((filter) => {
      let pooled = 0;
      for (let at = 0; at < 80; at++) {
        const [y, x] = [Math.floor(at / 10), at % 10];
        const patch = filter.map((_, i) => pixel(y + (i >> 2), x + (i & 3)));
        const centred = patch.map((value) => value - patch.reduce((a, b) => a + b) / 16);
        const response =
          centred.reduce((sum, value, i) => sum + value * filter[i], 0) /
          Math.sqrt(Math.hypot(...centred) ** 2 / 16 + bank.floor);
        pooled += window(0, y, 8, 2) * window(0, x, 10, 2) * Math.max(0, response - 1.5);
      }
      return Math.sqrt(pooled);
    });
  const sides = [(y, x) => grain[y * 13 + x], (y, x) => grain[y * 13 + 12 - x]];
  const features = patchFeatures(paint(...sides), size, 2, bank);
  expect([...features.data.subarray(0, 5)]).toEqual(
    close(
      oneSide(sides[0]).map((value, k) => value + oneSide(sides[1])[k]),
      3,
    ),
  );
  expect(row(features, 1)).toEqual(row(features, 0));
});
