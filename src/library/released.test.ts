import { describe, expect, test } from "vitest";
import { releasedStream } from "./fixtures/released-stream.ts";
import recorded from "./fixtures/streams-v1.json";
import { OENSC } from "./index.ts";

// Recorded with the first release. Settings that are given in full must go on meaning what they meant then.
const rows = releasedStream();

describe.each(Object.entries(recorded))("%s", (_, { options, arrival, final, model, predicted }) => {
  test("gives the first release's labels, on arrival and at the end", () => {
    expect(new OENSC(options).partialFit(rows).join("")).toBe(arrival);
    expect(new OENSC(options).fit(rows).labels.join("")).toBe(final);
  });

  test("saved in mid-stream in format 1, still gives its labels", () => {
    expect(OENSC.load(JSON.stringify(model)).predict(rows.slice(-200)).join("")).toBe(predicted);
  });
});
