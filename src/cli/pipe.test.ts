import { PassThrough, Writable } from "node:stream";
import { setImmediate as turn } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { EventSplitter } from "../data/live/events.ts";
import { Pipe } from "./pipe.ts";

const BACKLOG = 20_000;
const LINES = ["x,y", ...Array.from({ length: 20_000 }, (_, i) => `${i}.5,${i % 7}.25`)];

function piped() {
  const pipe = new Pipe({}, BACKLOG);
  const progress = { read: 0 };
  async function* input() {
    for (; progress.read < LINES.length; progress.read += 100) {
      await turn();
      yield Buffer.from(`${LINES.slice(progress.read, progress.read + 100).join("\n")}\n`);
    }
  }
  return { pipe, progress, ended: pipe.read(input()) };
}

/** A page that takes so many events, and then no more until it is told to. */
function pageOf(pipe, { takes = Infinity, after } = {}) {
  const splitter = new EventSplitter();
  const events = [];
  let held;
  const response = new Writable({
    highWaterMark: 1,
    write(chunk, _, done) {
      events.push(...splitter.push(String(chunk)));
      if (events.length < takes) setImmediate(done);
      else held = done;
    },
  });
  const finished = new Promise((resolve) => response.on("finish", resolve));
  pipe.serve(
    { headers: { "last-event-id": after } },
    Object.assign(response, { writeHead: () => response, flushHeaders() {} }),
  );
  return {
    events,
    finished,
    close: () => response.destroy(),
    lines: () => events.filter(({ name }) => name === "").flatMap(({ data }) => data.split("\n")),
    goOn() {
      takes = Infinity;
      held();
    },
  };
}

async function settle() {
  for (let i = 0; i < 1000; i++) await turn();
}

test("standard input waits for a page, and a page that comes back misses nothing", async () => {
  const { pipe, progress } = piped();
  await settle();
  expect(progress.read).toBeLessThan(2000);
  const first = pageOf(pipe, { takes: 50 });
  await settle();
  expect(progress.read).toBeLessThan(7000);
  first.close();
  const second = pageOf(pipe, { after: first.events.at(-1).id });
  await second.finished;
  expect([...first.lines(), ...second.lines()]).toEqual(LINES);
  expect(second.events.at(-1)).toMatchObject({ name: "end", data: "" });
});

test("a page that comes late gets the header and the backlog, and one that falls behind is told what it lost", async () => {
  const { pipe } = piped();
  const slow = pageOf(pipe, { takes: 3 });
  await pageOf(pipe).finished;
  const late = pageOf(pipe);
  slow.goOn();
  await Promise.all([late.finished, slow.finished]);
  const [header, ...rows] = late.lines();
  expect([header, rows]).toEqual(["x,y", LINES.slice(-rows.length)]);
  expect(rows.join("\n").length).toBeLessThan(BACKLOG);
  const dropped = Number(slow.events.find(({ name }) => name === "dropped").data);
  expect(slow.lines()).toEqual([...LINES.slice(0, 300), ...LINES.slice(300 + dropped)]);
});

test("gzip is unpacked, and input that is not text ends with the cause", async () => {
  const [packed, binary] = [new Pipe({}), new Pipe({})];
  await packed.read(new PassThrough().end(gzipSync("a,b\r\n\r\n1,2")));
  expect(await binary.read(new PassThrough().end(Buffer.alloc(100, 1)))).toBe(
    "Standard input: it is not text.",
  );
  const pages = [pageOf(packed), pageOf(binary)];
  await Promise.all(pages.map(({ finished }) => finished));
  expect(pages[0].lines()).toEqual(["a,b", "1,2"]);
  expect(pages[1].events).toMatchObject([{ name: "end", data: "Standard input: it is not text." }]);
});
