import { describe, expect, it } from "vitest";
import { range } from "../../linalg/matrix.ts";
import { csv, open } from "../fixtures/helpers.ts";
import { withRows } from "../subsample.ts";

const rows = Array.from({ length: 3000 }, (_, i) => [
  `C-${i}`,
  new Date(Date.UTC(2024, 0, 1, i)).toISOString(),
  i === 2500 ? "NA" : 1234567.891 + (i % 7),
  ["north", "south"][i % 2],
  `0${1000 + (i % 5)}`,
  ["a", "b", "c"][i % 3],
]);
const file = csv([["customer", "when", "spend", "region", "zip", "label"], ...rows]);

describe("the file behind a data set", () => {
  it("gives every column as it was written, for any rows of a part", async () => {
    const part = withRows(await open(file), Int32Array.of(7, 2500, 2999), "three");
    const last = Int32Array.of(2, 1);
    expect(part.table.map(({ name, kind, role, features }) => [name, kind, role, features?.count])).toEqual([
      ["customer", "text", "id", undefined],
      ["when", "time", "left out", undefined],
      ["spend", "number", "feature", 1],
      ["region", "text", "feature", 2],
      ["zip", "number", "feature", 1],
      ["label", "text", "label", undefined],
    ]);
    expect(part.table.map((column) => column.of(last)[0])).toEqual(rows[2999]);
    expect(part.table[2].of(last)[1]).toBeNull();
    expect([part.ids.name, part.ids.of(last)]).toEqual(["customer", ["C-2999", "C-2500"]]);
    expect(part.times.of(last)[1]).toBe(Date.UTC(2024, 0, 1, 2500));
    expect(part.featureNames).toEqual(["spend", "region = north", "region = south", "zip"]);
  });

  it("keeps ids that differ only in case, in leading zeros or in their nineteenth digit", async () => {
    for (const ids of [
      ["dQw4", "DQW4"],
      ["007", "7"],
      ["1234567890123456781", "1234567890123456782"],
    ]) {
      const dataset = await open(csv([["id", "a", "b"], ...ids.map((id, i) => [id, i + 0.5, 2.5])]));
      expect(dataset.ids.of(range(0, 2))).toEqual(ids);
    }
  });

  it.each([
    ["date", (i) => `${i + 1}/03/2024`, Date.UTC(2024, 2, 20)],
    ["date", (i) => `3/${i + 1}/2024 1:30 PM`, Date.UTC(2024, 2, 20, 13, 30)],
    ["at", (i) => `2024-03-${i + 10} 12:00:00+02:00`, Date.UTC(2024, 2, 29, 10)],
    ["date,time", (i) => `${i + 1}.03.2024,08:15`, Date.UTC(2024, 2, 20, 8, 15)],
    ["timestamp", (i) => 1_700_000_000.25 + i, 1_700_000_019_250],
    ["date", (i) => 20240301 + i, Date.UTC(2024, 2, 20)],
    ["time", (i) => i / 4, 4.75],
  ])("reads the times in %s", async (name, cell, last) => {
    const lines = Array.from({ length: 20 }, (_, i) => [cell(i), Math.sin(i), Math.cos(i)]);
    const { times, features } = await open(csv([[name, "a", "b"], ...lines]));
    expect([times.of(Int32Array.of(19))[0], times.calendar, features]).toEqual([last, last > 1e9, 2]);
  });

  it("keeps a duration as a feature", async () => {
    const lines = Array.from({ length: 20 }, (_, i) => [(i * 7) % 11, Math.sin(i)]);
    expect(await open(csv([["time", "a"], ...lines]))).toMatchObject({ features: 2, times: undefined });
  });
});
