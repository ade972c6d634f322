import { spawnSync } from "node:child_process";
import Papa from "papaparse";
import { expect, it } from "vitest";
import { fromRows } from "../../linalg/matrix.ts";
import { toCsv } from "./csv.ts";
import { labelsCsv } from "./labels.ts";
import { toNpz } from "./npz.ts";

it("keeps text as text in a spreadsheet, and numbers as numbers", () => {
  const cells = ["=SUM(A1)", "+cmd|x", "-2+3", "@a", " =1", "\t=1", "a;=1", 'say "hi",\nthen', "-1", -0.5];
  expect(Papa.parse(toCsv([cells]).trimEnd(), { delimiter: "," }).data).toEqual([
    ["'=SUM(A1)", "'+cmd|x", "'-2+3", "'@a", "' =1", "'\t=1", "a;=1", 'say "hi",\nthen', "-1", "-0.5"],
  ]);
});

it("writes labels in the file's order, with the true ones where there are any", () => {
  const truth = { names: ["=a", "b"], of: (rows: Int32Array) => rows.map((row) => row % 2) };
  const result = { labels: [2, 0], distances: Float32Array.of(0.1, 1.25) };
  expect([...labelsCsv({ ...result, confidence: [1 / 3, 1] }, truth)].join("")).toBe(
    "row,cluster,distance,label,confidence\n1,2,0.1,'=a,0.3333\n2,0,1.25,b,1\n",
  );
  const long = [...labelsCsv({ labels: new Int32Array(25_000).fill(3) })].join("").split("\n");
  expect([long.length, long[0], long[25_000]]).toEqual([
    25_002,
    "row,cluster,distance,confidence",
    "25000,3,,",
  ]);
});

const python = ["python3", "/usr/bin/python3"].find(
  (name) => spawnSync(name, ["-c", "import numpy"]).status === 0,
);

it.skipIf(!python)("writes .npz that NumPy opens", () => {
  const input = toNpz({
    atoms: fromRows([
      [1, 2, 3],
      [4, 5, 6.5],
    ]),
    labels: Int32Array.of(9, 7, -1).subarray(1),
  });
  const script =
    "import io, sys, numpy; z = numpy.load(io.BytesIO(sys.stdin.buffer.read())); print([(k, str(z[k].dtype), z[k].tolist()) for k in z])";
  expect(spawnSync(python ?? "", ["-c", script], { input, encoding: "utf8" }).stdout.trim()).toBe(
    "[('atoms', 'float32', [[1.0, 2.0, 3.0], [4.0, 5.0, 6.5]]), ('labels', 'int32', [7, -1])]",
  );
});
