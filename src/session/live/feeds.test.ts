import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { labelStream } from "../../cli/stdin.ts";
import { Page } from "../fixtures/drive-host.ts";

const SMALL = { recipe: "paper", clusters: 3, atoms: 18, warmup: 1200 };
const QUERY = { falseAlarms: 0.01, order: "latest", merges: {} };

const example = (rows) =>
  execFileSync(process.execPath, ["examples/live-source.js", "--rate=0", `--rows=${rows}`], {
    maxBuffer: 1e8,
  });

/** A source that sends what the test gives it. */
async function served() {
  const responses = [];
  const server = createServer((_, response) => {
    response.writeHead(200, { "Content-Type": "text/event-stream" }).flushHeaders();
    responses.push(response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  async function send(lines) {
    await vi.waitUntil(() => responses.length, 20_000);
    for (let at = 0; at < lines.length; at += 777)
      responses[0].write(`data: ${lines.slice(at, at + 777).join("\ndata: ")}\n\n`);
  }
  const source = { kind: "live", address: `http://127.0.0.1:${server.address().port}/` };
  return { source, responses, send };
}

const cellsOf = (csv) =>
  csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));

test("the page flags the rows that oensc cluster - flags, with the same clusters and scores", async () => {
  const [text, page, { source, send }] = [example(3000), new Page(), await served()];
  let out = "";
  vi.spyOn(console, "error").mockImplementation(() => {});
  await labelStream([text].values(), SMALL, {}, async (lines) => void (out += lines));
  const [header, ...rows] = cellsOf(out);
  const [cluster, score, flag] = ["cluster", "outlier_score", "outlier"].map((name) => header.indexOf(name));
  const flagged = rows.flatMap((cells, row) =>
    cells[flag] === "1" ? [[row, Number(cells[cluster]), expect.closeTo(Number(cells[score]), 2)]] : [],
  );

  await Promise.all([page.start({ source, overrides: SMALL }), send(String(text).split("\n"))]);
  await page.until(({ position }) => position === 3000);
  const { outliers } = await vi.waitUntil(async () => {
    const summary = await page.host.askStream("summary", [QUERY]);
    return summary.unscored === 0 && summary;
  }, 20_000);
  expect(flagged.length).toBeGreaterThan(7);
  expect(outliers.map((one) => [one.row, one.cluster, one.score]).reverse()).toEqual(
    flagged.slice(-outliers.length),
  );
  expect(outliers.length).toBe(Math.min(50, flagged.length));
  page.host.disconnect();
});

test("a new class adds a cluster at the row where it does in the shell, also after a rewind", async () => {
  const [page, { source, send }] = [new Page(), await served()];
  const label = (i) => (i === 1300 ? "" : "abcd"[i % (i < 1500 ? 2 : 4)]);
  const lines = String(example(2000))
    .trim()
    .split("\n")
    .map((line, i) => `${line},${i ? label(i - 1) : "label"}`);
  const overrides = { recipe: "paper", warmup: 1200 };
  let out = "";
  vi.spyOn(console, "error").mockImplementation(() => {});
  await labelStream(
    [Buffer.from(lines.join("\n"))].values(),
    overrides,
    {},
    async (text) => void (out += text),
  );
  const shell = cellsOf(out)
    .slice(1)
    .map((cells) => Number(cells[1]));

  await Promise.all([page.start({ source, overrides }), send(lines)]);
  expect(await page.until(({ position }) => position === 2000)).toMatchObject({ clusters: 4, moves: [] });
  const { log } = page.host["current"].session.playback;
  expect(shell.map((_, at) => log.labelAt(at))).toEqual(shell);
  for (const [at, clusters] of [
    [1502, 2],
    [1503, 3],
    [1504, 4],
  ]) {
    page.host.seek(at);
    expect((await page.until(({ position }) => position === at)).clusters).toBe(clusters);
  }
  page.host.disconnect();
});

test("a run outlasts its rows, restarts on the same connection, and ends on the rows kept", async () => {
  const [page, { source, responses, send }] = [new Page(), await served()];
  const lines = String(example(130_000)).trim().split("\n");
  const request = { source, sourceKey: -1, overrides: { ...SMALL, method: "oensc" } };
  await Promise.all([page.start(request), send(lines.slice(0, 2001))]);
  await page.until(({ position }, { scene }) => position === 2000 && scene);
  page.host.select({ kind: "sample", index: 1500 });
  await page.until((_, { scene }) => scene.selection);

  // A hidden page asks for no snapshots, so its samples on display are long gone when it comes back.
  await send(lines.slice(2001, 120_001));
  await vi.waitUntil(() => page.host["current"].session.playback.moment.position === 120_000, 100_000);
  page.host.setView({ projection: "pca", gallery: false });
  const { scene, live } = await page.until((_, data) => data.scene.positions.at(-1) === 119_999);
  expect([scene.selection, live.oldest]).toEqual([undefined, 20_000]);

  await page.start({ ...request, overrides: { ...request.overrides, seed: 1 } });
  await send(lines.slice(120_001));
  await page.until(({ position }) => position === 110_000);
  page.host.disconnect();
  const finished = await page.settled("finished");
  expect([responses.length, finished.scene.rows.at(-1), finished.scene.ownRows.at(-1)]).toEqual([
    1, 129_999, 99_999,
  ]);
  expect(await page.host.askClusters("positionOf", [99_999])).toBe(109_999);

  const [header, ...table] = cellsOf(await (await page.host.file("table", "")).text());
  expect(header.join()).toBe(`${lines[0]},cluster,confidence`);
  expect(table.map((cells) => cells.slice(0, 9).join())).toEqual(lines.slice(30_001));
  const shown = Array.from(finished.scene.ownRows, (row) => Number(table[row][9]));
  expect(shown).toEqual([...finished.scene.labels]);
  await expect(page.host.file("run", "")).rejects.toThrow("A live run cannot be replayed");
});

test("the connection is closed when its start is cancelled, and when other data takes over", async () => {
  const [page, waiting, running] = [new Page(), await served(), await served()];
  const starting = page.start({ source: waiting.source });
  await waiting.send(["a,b", "1,2"]);
  page.host.cancel();
  await Promise.all([expect(starting).rejects.toThrow(/abort/i), once(waiting.responses[0], "close")]);

  await Promise.all([
    page.start({ source: running.source, overrides: SMALL }),
    running.send(String(example(1200)).split("\n")),
  ]);
  const closed = once(running.responses[0], "close");
  await page.start({ goal: 200 });
  await closed;
  expect(running.responses[0].destroyed).toBe(true);
});
