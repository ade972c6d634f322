import { expect, it } from "vitest";
import { toRows, zeros } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { complete } from "../../linalg/work.ts";
import { leadingEigen } from "./leading-eigen.ts";

it("finds the crowded leading eigenpairs of a ring, which are known in closed form", () => {
  const [n, reach] = [613, 12];
  const ring = zeros(n, n);
  for (let i = 0; i < n; i++)
    for (let step = 1; step <= reach; step++)
      for (const j of [i + step, i + n - step]) ring.data[i * n + (j % n)] = 1 / (2 * reach);
  const { values, vectors } = complete(leadingEigen(ring, 7, new Random(0)));
  toRows(vectors).forEach((vector, k) => {
    const angle = (2 * Math.PI * Math.ceil(k / 2)) / n;
    const cosines = Array.from({ length: reach }, (_, step) => Math.cos(angle * (step + 1)));
    expect(values[k]).toBeCloseTo(cosines.reduce((a, b) => a + b) / reach, 4);
    const along = (wave: (x: number) => number) => vector.reduce((sum, v, i) => sum + v * wave(angle * i), 0);
    expect(Math.hypot(along(Math.cos), along(Math.sin)) / Math.sqrt(k ? n / 2 : n)).toBeCloseTo(1, 2);
  });
});
