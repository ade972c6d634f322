import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { range } from "../../linalg/matrix.ts";
import { complete } from "../../linalg/work.ts";
import { UNLABELLED } from "../dataset.ts";
import { openFiles } from "../files.ts";
import { readStream } from "../stream.ts";
import { Feed } from "./feed.ts";
import { keptTable } from "./kept-table.ts";

/** A feed whose messages the test hands over itself. */
function feedOf(layout = {}) {
  return new Feed(
    { kind: "live", address: "ws://source.invalid/rows?token=secret", layout },
    () => new Promise(() => {}),
  );
}

async function fed(messages, warmup = 50, layout = {}) {
  const feed = feedOf(layout);
  const holding = feed.hold(warmup);
  for (const message of messages) feed.receive(message, true);
  feed.close("Over.");
  return { feed, ...(await holding) };
}

function contents({ samples, read, featureNames, ids, times, truth }) {
  const rows = range(0, samples);
  return {
    featureNames,
    values: [...read(rows).data],
    ids: ids?.of(rows),
    times: times?.of(rows),
    classes: truth && Array.from(truth.of(rows), (code) => truth.names[code]),
  };
}

const fixture = (path) => readFileSync(new URL(`../fixtures/${path}`, import.meta.url), "utf8");
const asFile = async (text, name) => (await openFiles({ files: [new File([text], name)] })).dataset;

const HEADER = "time,id,x,y,colour,label";
const rowAt = (i) =>
  `${new Date(1.7e12 + i * 6e4).toISOString()},u${i},${Math.sin(i).toFixed(3)},${Math.cos(3 * i).toFixed(3)},${["red", "blue"][i % 2]},${"abc"[i % 3]}`;
const rowsUpTo = (end, from = 0) => Array.from(range(from, end), rowAt);

test.each([
  "formats/clean.csv",
  "formats/no-header-text-label.data",
  "formats/numpy-savetxt.txt",
  "formats/pandas-index.csv",
  "formats/r-write-table.txt",
  "layouts/customers.csv",
  "layouts/embedding-cell.csv",
  "layouts/offset.csv",
  "writers/pandas-list-cell.tsv",
])("%s, a line a message, is read as standard input reads it", async (path) => {
  const text = fixture(path);
  const warmup = path.includes("customers") ? 1100 : 500;
  const shell = { values: [], ids: [], labels: [] };
  for await (const block of readStream([Buffer.from(text)].values(), {}, warmup)) {
    shell.values.push(...block.source.read(block.rows).data);
    shell.ids.push(...(block.ids ?? []));
    shell.labels.push(...(block.labels ?? []));
    shell.featureNames = block.warmup.featureNames;
  }
  const { dataset, feed } = await fed(text.split("\n"), warmup);
  const { values, ids = [], classes: labels = [], featureNames } = contents(dataset);
  expect({ values, ids, labels, featureNames }).toEqual(shell);
  expect(feed.reception.bad).toBe(0);
});

test.each(["layouts/embeddings.jsonl", "writers/pandas-vectors.jsonl"])(
  "%s is read as the file is",
  async (path) => {
    const { dataset } = await fed([fixture(path)], 500);
    expect(contents(dataset)).toEqual(contents(await asFile(fixture(path), "rows.jsonl")));
  },
);

test("ids, times, text and classes after the warm-up are those of the file, on every page", async () => {
  const lines = [HEADER, ...rowsUpTo(2500)];
  const { dataset } = await fed(lines);
  expect(dataset.name).toBe("ws://source.invalid/rows");
  expect(dataset.times.name).toBe("time");
  expect(contents(dataset)).toEqual(contents(await asFile(lines.join("\n"), "rows.csv")));
});

test("a decimal comma is read", async () => {
  const { dataset } = await fed(["a;b", ...Array.from(range(0, 80), (i) => `${i % 7},5;-0,${(i % 4) + 1}`)]);
  expect([...dataset.readExact(Int32Array.of(79))]).toEqual([2.5, -0.4]);
});

test("JSON rows may come one by one, as lines, as a list, over several lines or as arrays", async () => {
  const records = Array.from(range(0, 90), (i) => ({ a: i % 7, more: { b: (i % 5) / 2 } }));
  const expected = records.flatMap(({ a, more }) => [a, more.b]);
  const arrays = records.map(({ a, more }) => [a, more.b]);
  for (const messages of [
    records.map((record) => JSON.stringify(record)),
    records.map((record) => JSON.stringify(record, null, 2)),
    [records.map((record) => JSON.stringify(record)).join("\r\n")],
    [JSON.stringify(records.slice(0, 30), null, 2), "[]", JSON.stringify(records.slice(30))],
    arrays.map((row) => JSON.stringify(row)),
    [JSON.stringify([["a", "b"], ...arrays])],
  ]) {
    const { dataset, feed } = await fed(messages, 50, { label: "none" });
    expect([contents(dataset).values, feed.reception.bad]).toEqual([expected, 0]);
  }
});

test("bad rows of CSV are counted and leave no trace, in the warm-up or after it", async () => {
  const good = rowsUpTo(120);
  const bad = [
    rowAt(7).slice(0, 33),
    `${rowAt(7)},1,2`,
    rowAt(7).replace("u7", '"u7'),
    rowAt(7).replace("0.657", "ERROR"),
    "2024-01-01T00:00:00Z,u7,,NaN,,a",
    "\u0000\u0001 <b>noise</b>",
  ];
  const lines = [
    HEADER,
    bad[1],
    ...good.slice(0, 20),
    ...bad,
    "# a comment",
    ...good.slice(20, 90),
    ...bad,
    HEADER,
    ...good.slice(90),
    bad[3],
  ];
  const { dataset, feed } = await fed(lines);
  expect(contents(dataset)).toEqual(contents((await fed([HEADER, ...good])).dataset));
  expect(feed.reception).toMatchObject({ rows: 120, bad: 14, dropped: 0 });
  expect(feed.reception.lastBad).toMatch(/has "ERROR" for a number in column "x"$/);
});

test("greetings, heartbeats and damaged records become neither rows nor columns", async () => {
  const good = Array.from(range(0, 80), (i) =>
    JSON.stringify({ id: `u${i}`, v: [i % 3, i % 5, 0.5], w: i % 4 }),
  );
  const bad = ['{"type":"ping"}', '{"id":"x","v":[1,2],"w":1}', '{"id":"x","v":[1,', "42", "hello"];
  const { dataset, feed } = await fed([...bad, ...good.slice(0, 70), ...bad, ...good.slice(70)]);
  expect(contents(dataset)).toEqual(contents((await fed(good)).dataset));
  expect(feed.reception.bad).toBe(10);
});

test("a column that numbers the rows is no feature for having gaps where rows were skipped", async () => {
  const lines = Array.from(range(0, 80), (i) => (i === 9 ? "9,cut" : `${i},${Math.sin(i)},${Math.cos(i)}`));
  expect((await fed(["n,x,y", ...lines])).dataset.featureNames).toEqual(["x", "y"]);
});

test("a header with other columns ends the source, and the rows before it stay", async () => {
  const { dataset, feed } = await fed([
    HEADER,
    ...rowsUpTo(60),
    "time,id,y,x,colour,label",
    ...rowsUpTo(70, 60),
  ]);
  expect(dataset.samples).toBe(60);
  expect(feed.reception.reason).toMatch(/sent a header with other columns/);
});

test("new classes get new numbers, missing ones are not scored, and a new category is reported", async () => {
  const late = [rowAt(60).replace(/a$/, "0"), rowAt(61).replace(/b$/, ""), rowAt(62).replace("red", "green")];
  const { dataset, feed } = await fed([HEADER, ...rowsUpTo(60), ...late]);
  expect([...dataset.truth.of(range(59, 63))]).toEqual([2, 3, 4, 2]);
  expect(dataset.truth.names).toEqual(["a", "b", "c", "0", UNLABELLED]);
  expect(feed.reception.warnings.join()).toMatch(
    /"colour" has values that the warm-up lacked, such as "green"/,
  );
});

test("a source with nothing to cluster is refused with the cause", async () => {
  await expect(fed([])).rejects.toThrow("ws://source.invalid/rows sent no rows. Over.");
  await expect(fed([HEADER, ...rowsUpTo(60)], 50, { label: "class" })).rejects.toThrow(
    /there is no column "class"/,
  );
});

test("the rows kept open as a file with the same features, ids, times and classes", async () => {
  const lines = [HEADER, ...rowsUpTo(100).map((line) => line.replace("red", '"=red, ""dark"""'))];
  const { dataset, feed } = await fed(lines);
  expect(contents((await openFiles(complete(keptTable(feed.kept, 0)))).dataset)).toEqual(contents(dataset));
});

/** Row i holds i, so that a row can be told from any other. */
const numbered = (from, to) => Array.from(range(from, to), (i) => `${i}.5,${i % 7}.25`).join("\n");

async function filling() {
  const feed = feedOf();
  const holding = feed.hold(50);
  feed.receive(numbered(0, 50), true);
  const { dataset, release } = await holding;
  return {
    feed,
    dataset,
    release,
    live: dataset.live,
    valueAt: (row) => dataset.readExact(Int32Array.of(row))[0],
  };
}

test("a source that cannot wait loses exactly the rows that are counted as dropped", async () => {
  const { feed, live, valueAt } = await filling();
  const room = 2 * live.capacity;
  feed.receive(numbered(50, room + 700), false);
  expect(feed.reception).toMatchObject({ rows: room, dropped: 700 });
  live.need(room, room);
  feed.receive(numbered(room + 700, room + 710), false);
  expect([feed.reception.dropped, valueAt(room - 1), valueAt(room)]).toEqual([700, room - 0.5, room + 700.5]);
});

test("a source that can wait is held back until the run has gone on, and old rows are let go", async () => {
  const { feed, dataset, live, valueAt } = await filling();
  const room = 2 * live.capacity;
  feed.receive(numbered(50, room), true);
  let waited = false;
  const waiting = feed.room().then(() => (waited = true));
  await new Promise((resolve) => setTimeout(resolve));
  expect([waited, feed.reception.heldBack]).toEqual([false, true]);
  live.need(room, room);
  await waiting;
  expect(feed.reception).toMatchObject({ heldBack: false, dropped: 0 });
  expect([dataset.samples, live.oldest, valueAt(live.oldest)]).toEqual([
    room,
    live.capacity,
    live.capacity + 0.5,
  ]);
  expect(() => valueAt(0)).toThrow("Row 1 of the live source is not among the rows kept.");

  const next = (await feed.hold(50)).dataset;
  expect([next.live.skipped, next.samples]).toEqual([live.capacity, live.capacity]);
  expect(next.readExact(Int32Array.of(0))[0]).toBe(live.capacity + 0.5);
});
