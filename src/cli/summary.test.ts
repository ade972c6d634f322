import { expect, test, vi } from "vitest";
import { Random } from "../linalg/random.ts";
import { pickRows } from "../linalg/matrix.ts";
import { complete } from "../linalg/work.ts";
import { Run } from "../run/run.ts";
import { explainSettings } from "./summary.ts";

test("the counts on offer are printed as flags, with their evidence", () => {
  // Two distant pairs of blobs.
  const data = new Random(1).normals(1200).map((noise, at) => noise + [0, 20, 4, 24][Math.floor(at / 3) % 4]);
  const read = (rows: Int32Array) => pickRows({ rows: 400, cols: 3, data }, rows);
  const dataset = { name: "pairs", samples: 400, features: 3, fingerprint: "", notes: [], read };
  const stderr = vi.spyOn(console, "error").mockImplementation(() => {});
  explainSettings(complete(Run.start(dataset, {})));
  const [line] = stderr.mock.lastCall!;
  stderr.mockRestore();
  for (const count of [2, 4]) expect(line).toMatch(new RegExp(`--clusters ${count} \\(methods agree \\d+ %`));
});
