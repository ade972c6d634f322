import { cross, mean, range, sum } from "d3";
import { describe, expect, it } from "vitest";
import { atomsUsed, sampleFigure, thresholdFigure } from "../../../figures/method/coding.ts";
import { blocksFigure, piecesFigure } from "../../../figures/method/blocks.ts";
import { distantCountFigure, distantFigure } from "../../../figures/method/distant-samples.ts";
import { along, cap, lift } from "../../../figures/method/sphere.ts";
import { energyFigure, spreadingFigure } from "../../../figures/method/spreading.ts";
import { unionFigure } from "../../../figures/method/union.ts";
import { LIGHT } from "../../../figures/theme.ts";
import { toRows, type Matrix } from "../../../linalg/matrix.ts";
import { LESSONS } from "./lessons.ts";
import { linkSamples } from "./graphs.ts";
import { GRAPHS, CLOUDS, CODING, PENALTIES, STREAM } from "./scenes.ts";

// These hold the captions to what is drawn, over more settings than the browser tests can visit.

const { clusterUnion, traceSample, codeBlocks, spreadAtoms, followStream } = LESSONS;

function distance(a: readonly number[], b: readonly number[]): number {
  return Math.hypot(...a.map((value, i) => value - b[i]));
}

function meanDistance(a: Matrix, b: Matrix): number {
  return mean(cross(toRows(a), toRows(b), distance)) ?? NaN;
}

function updatesOf(delta: number): number[][] {
  return followStream({ delta }).runs.map(({ dictionaries }) =>
    dictionaries.slice(1).map(({ from }) => from),
  );
}

it("follows a plane and two lines that k-means cuts across", () => {
  const { nearness, codes } = clusterUnion();
  expect(codes.accuracy).toBeGreaterThan(0.97);
  expect(nearness.accuracy).toBeLessThan(0.6);
});

describe("the dragged sample", () => {
  const { lambda1, planes, places } = CODING;

  it("keeps only its own plane's atoms from 40° off the crossing", () => {
    // Plane A meets the crossing at 14°, and plane B, its mirror image, at −14°.
    for (const degrees of [...range(-90, -25, 2), ...range(54, 91, 2)]) {
      planes.forEach((each, own) => {
        const coding = traceSample({ sample: along(each, own ? -degrees : degrees), lambda1 });
        const used = atomsUsed(coding, coding.steps[coding.steps.length - 1].y);
        expect(used.map(Boolean), `${degrees}°`).toEqual([own === 0, own === 1]);
      });
    }
  });

  it("is put where the buttons say", () => {
    const planesHolding = ([x, y]: readonly number[]) =>
      planes.map((each) => range(-90, 90, 0.2).some((at) => distance(along(each, at), lift(x, y)) < 0.01));
    expect(Object.values(places).map(planesHolding)).toEqual([
      [true, false],
      [false, true],
      [true, true],
    ]);
  });
});

describe("the penalties' presets", () => {
  it("sharp: four pieces, with nearly all weight inside the blocks", () => {
    const { inside, accuracy, spectrum } = codeBlocks(PENALTIES.Sharp);
    expect(inside).toBeGreaterThan(0.93);
    expect(accuracy).toBeGreaterThan(0.98);
    expect(spectrum[3]).toBeLessThan(0.1);
    expect(spectrum[4]).toBeGreaterThan(3 * spectrum[3]);
  });

  it("fragmented: clean blocks of an atom or two a code, in more than four pieces", () => {
    const { inside, nonZeros, spectrum } = codeBlocks(PENALTIES.Fragmented);
    expect(inside).toBeGreaterThan(0.99);
    expect(nonZeros).toBeLessThan(2);
    expect(spectrum[5]).toBeLessThan(0.01);
  });

  it.each(["Blurred", "Noisy"] as const)("%s: every atom in every code, and the clusters lost", (name) => {
    const { inside, nonZeros, accuracy, codes } = codeBlocks(PENALTIES[name]);
    expect(nonZeros).toBe(codes.rows);
    expect(inside).toBeLessThan(0.4);
    expect(accuracy).toBeLessThan(0.7);
  });
});

describe("support points", () => {
  it("are shown with the energy distance of its definition", () => {
    const { points, steps, centres } = spreadAtoms({ cloud: "Spiral", atoms: 30, seed: 0 });
    const own = meanDistance(points, points);
    for (const { atoms, energy } of [steps[0], steps[steps.length - 1], centres]) {
      expect(energy).toBeCloseTo(2 * meanDistance(atoms, points) - meanDistance(atoms, atoms) - own, 4);
    }
  });

  it.each(cross(CLOUDS, [5, 30, 80]))("end closest to the cloud: %s, m = %i", (cloud, atoms) => {
    const { steps, centres } = spreadAtoms({ cloud, atoms, seed: atoms });
    const { energy } = steps[steps.length - 1];
    expect(energy).toBeGreaterThan(0);
    expect(energy).toBeLessThan(Math.min(steps[0].energy, centres.energy));
  });

  it("give a dense region its share, where k-means gives it less", () => {
    const { points, steps, centres } = spreadAtoms({ cloud: "Ring and core", atoms: 30, seed: 0 });
    const core = (set: Matrix) => sum(toRows(set), (point) => Number(Math.hypot(...point) < 0.45)) / set.rows;
    expect(Math.abs(core(steps[steps.length - 1].atoms) - core(points))).toBeLessThan(0.07);
    expect(core(centres.atoms)).toBeLessThan(core(points) - 0.07);
  });
});

describe("the stream", () => {
  it("makes OENSC-S update before the third plane, and OENSC-B only after it", () => {
    const [fixed, eager, patient] = updatesOf(STREAM.delta);
    expect(fixed).toEqual([]);
    expect(eager[0]).toBeLessThan(STREAM.arrival);
    expect(patient[0]).toBeGreaterThan(STREAM.arrival);
  });

  it("shows each sample the dictionary that the engine measured it against", () => {
    const { runs, delta } = followStream({ delta: STREAM.delta });
    for (const { dictionaries, distant } of runs) {
      const shown = distant.map((_, i) => {
        const held = dictionaries.findLast(({ from }) => from <= i);
        return Number(held && held.distances[i] >= delta);
      });
      expect(shown).toEqual(distant);
    }
  });

  it("is shaded out to δ from an atom", () => {
    const atom = lift(0.3, -0.5);
    const outline = cap(atom, 0.25, (point) => [point[0], point[1]]);
    for (const i of range(0, outline.length, 2)) {
      expect(distance(lift(outline[i], outline[i + 1]), atom)).toBeCloseTo(0.25, 6);
    }
  });
});

it("draws only finite numbers at the controls' ends", () => {
  const codings = [0, 1].map((lambda1) => traceSample({ sample: lift(1, 1), lambda1 }));
  const blocks = cross([0, 1000], [0, 10000], (lambda1, lambda2) => codeBlocks({ lambda1, lambda2 }));
  const streams = [0, 1].map((delta) => followStream({ delta }));
  const spreading = spreadAtoms({ cloud: "Spiral", atoms: 80, seed: 0 });
  const figures = [
    unionFigure(clusterUnion(), 360),
    ...codings.flatMap((coding) => [sampleFigure(coding, 0), thresholdFigure(coding, 0)]),
    ...blocks.flatMap((each) => [blocksFigure(each), piecesFigure(each)]),
    ...cross(streams, [0, STREAM.samples]).flatMap((at) => [distantFigure(...at), distantCountFigure(...at)]),
    spreadingFigure(spreading, 0),
    energyFigure(spreading, 0),
  ];
  for (const figure of figures) {
    const { marks } = figure.draw({ width: 640, height: 400, theme: LIGHT });
    const text = JSON.stringify([marks, figure.table()], (_, value: unknown) =>
      typeof value === "number" && !Number.isFinite(value) ? "NaN" : value,
    );
    expect(text.includes("NaN"), figure.title).toBe(false);
  }
});

it("with few atoms the graph of codes is the better, and with many the other catches up", () => {
  const few = linkSamples(GRAPHS.start);
  expect(few.codes.accuracy).toBeGreaterThan(0.95);
  expect(few.atoms.accuracy).toBeLessThan(0.85);
  expect(linkSamples({ ...GRAPHS.start, atoms: 60 }).atoms.accuracy).toBeGreaterThan(0.98);
});
