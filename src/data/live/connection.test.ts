import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { parseAddress } from "./address.ts";
import { connect } from "./connection.ts";
import { EventSplitter } from "./events.ts";

const EVENTS = { "Content-Type": "text/event-stream; charset=utf-8" };

/** Connects to a server that gives these answers in turn, and logs what the receiver is told. */
async function answering(...answers) {
  const log = [];
  const server = createServer((request, response) => {
    log.push(`asked after ${request.headers["last-event-id"]}`);
    answers.shift()(response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const receiver = {
    opened: () => log.push("opened"),
    lost: (reason) => log.push(reason),
    receive: (message) => message && log.push(message),
    dropped: (rows) => log.push(rows),
    room: async () => {},
  };
  const address = `http://127.0.0.1:${server.address().port}/`;
  log.push(await connect({ kind: "live", address }, receiver, new AbortController().signal));
  return log;
}

test("a broken stream of events is taken up after its last whole event", async () => {
  const log = await answering(
    (response) =>
      response.writeHead(200, EVENTS).end("id: 7\ndata: 1,2\n\nevent: ping\ndata: 0\n\nid: 8\ndata: 3,"),
    (response) => response.writeHead(404).end(),
    (response) =>
      response
        .writeHead(200, EVENTS)
        .end("event: dropped\ndata: 5\n\nevent: row\ndata: 3,4\n\nevent: end\ndata:\n\n"),
  );
  expect(log).toEqual([
    "asked after undefined",
    "opened",
    "1,2",
    "The connection broke.",
    "asked after 7",
    "The source answers with status 404.",
    "asked after 7",
    "opened",
    5,
    "3,4",
    "The source has ended.",
  ]);
});

test("an address that gives something else is refused at once, and 204 means the end", async () => {
  const page = (response) => response.writeHead(200, { "Content-Type": "text/html" }).end("<p>");
  await expect(answering(page)).rejects.toThrow('it answers with "text/html", not with Server-Sent Events');
  await expect(answering((response) => response.writeHead(401).end())).rejects.toThrow("status 401");
  expect((await answering((response) => response.writeHead(204).end())).at(-1)).toBe("The source has ended.");
});

test("events are the same wherever their text is cut", () => {
  const text = ": comment\r\nid: 1\r\ndata:a\r\ndata:  b\r\n\r\nevent: x\rdata\r\rdata: unfinished\n";
  for (let cut = 0; cut <= text.length; cut++) {
    const splitter = new EventSplitter();
    expect([text.slice(0, cut), text.slice(cut)].flatMap((piece) => splitter.push(piece))).toEqual([
      { name: "", data: "a\n b", id: "1" },
      { name: "x", data: "" },
    ]);
  }
});

test("only the addresses of WebSockets and of Server-Sent Events are taken", () => {
  expect(parseAddress(" WS://Localhost:80/a?b#c ")).toBe("ws://localhost/a?b");
  for (const text of ["", "localhost:8765", "file:///rows.csv", "data:text/event-stream,1"])
    expect(() => parseAddress(text)).toThrow("Start the address with ws://");
  expect(() => parseAddress("wss://me:word@source.invalid")).toThrow("name and password");
});
