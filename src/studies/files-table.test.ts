import { expect, test } from "vitest";
import { filesTable } from "./files-table.ts";
import { tableValues } from "./table-formats.ts";

test("seeds are averaged within a file, and files without labels stay out of the mean error", () => {
  const run = (file: string, acc?: number) => ({
    file,
    method: "oensc-b" as const,
    seed: 0,
    samples: 9,
    clusters: 2,
    seconds: 1,
    acc,
  });
  const [head, ...rows] = tableValues(
    filesTable([run("a", 1), run("a", 0.9), run("b", 1), run("c", 0.6), run("d")]),
  );
  expect(rows.map((row) => [row[0], row[head.indexOf("Error (%)")]])).toEqual([
    ["a", 5],
    ["b", 0],
    ["c", 40],
    ["d", null],
    ["Mean", 15],
    ["Median", 5],
  ]);
});
