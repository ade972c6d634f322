#!/usr/bin/env node
// A made-up machine with eight sensors, as a live source. It needs nothing but Node, so copy it as a start for your own.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";

const USAGE = `node live-source.js [options]

  --port N   serve ws://127.0.0.1:N and http://127.0.0.1:N; without it, write to standard output
  --rate N   rows a second, or 0 for as fast as they are taken [500]
  --rows N   end after so many rows
  --json     write JSON records, not CSV
  --bad N    damage every Nth row`;

const SENSORS = ["speed", "torque", "current", "voltage", "pressure", "flow", "heat", "vibration"];
const START = Date.UTC(2025, 0, 1);
/** The machine has three modes at first, and a fourth from this row on. */
const NEW_MODE_AT = 5000;
const SPIKE_EVERY = 397;

/** A number from −1 to 1 that depends only on its arguments, so that any row can be made again. */
function random(a, b) {
  let x = Math.imul(a + 1, 0x9e3779b1) ^ Math.imul(b + 1, 0x85ebca6b);
  for (const factor of [0x7feb352d, 0x846ca68b]) x = Math.imul(x ^ (x >>> 16), factor);
  return (x ^ (x >>> 16)) / 2 ** 31;
}

/** In each mode three hidden quantities drive all the sensors, so its readings lie in a subspace. */
function readings(row) {
  const mode = Math.floor(((random(row, 0) + 1) / 2) * (row < NEW_MODE_AT ? 3 : 4));
  const hidden = [2 + 0.5 * random(row, 1), 0.6 * random(row, 2), 0.6 * random(row, 3)];
  return SENSORS.map((_, i) => {
    const driven = hidden.reduce((sum, value, k) => sum + value * random(-2 - mode, 8 * k + i), 0);
    const spike = row % SPIKE_EVERY === SPIKE_EVERY - 1 && i === row % SENSORS.length ? 8 : 0;
    return Math.round(1000 * (driven + 0.03 * random(row, 4 + i) + spike)) / 1000;
  });
}

function line(row) {
  const [time, values] = [new Date(START + 1000 * row).toISOString(), readings(row)];
  const text = json
    ? JSON.stringify({ time, ...Object.fromEntries(SENSORS.map((name, i) => [name, values[i]])) })
    : `${time},${values}`;
  return bad && row % bad === bad - 1 ? text.slice(0, 40) : text;
}

/** Writes the rows from `from` on. `frame` wraps some lines for the wire, and is told how many rows they end at. */
async function send(stream, from, frame) {
  if (!json) stream.write(frame(`time,${SENSORS}`, from));
  const began = performance.now();
  for (let row = from; row < rows && !stream.destroyed;) {
    const due = rate ? from + Math.floor((rate * (performance.now() - began)) / 1000) : Infinity;
    const lines = [];
    while (row < Math.min(due, rows) && lines.length < 200) lines.push(line(row++));
    if (lines.length === 0) await sleep(20);
    // A reader that falls behind makes this wait.
    else
      await new Promise((resolve) => stream.write(frame(lines.join("\n"), row), () => setImmediate(resolve)));
  }
}

async function serveEvents(request, response) {
  // Any page may read this source. Name your page's origin here if your rows are private.
  response.setHeader("Access-Control-Allow-Origin", "*");
  response.setHeader("Access-Control-Allow-Headers", "Last-Event-ID");
  if (request.method === "OPTIONS") return void response.writeHead(204).end();
  response.writeHead(200, { "Content-Type": "text/event-stream", "Cache-Control": "no-store" });
  const from = Number(request.headers["last-event-id"]) || 0;
  await send(response, from, (text, id) => `id: ${id}\ndata: ${text.replaceAll("\n", "\ndata: ")}\n\n`);
  response.end("event: end\ndata:\n\n");
}

/** As much of RFC 6455 as a server that only sends needs. A library such as ws does the whole of it. */
async function serveSocket(request, socket) {
  const key = `${request.headers["sec-websocket-key"]}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
  const accept = createHash("sha1").update(key).digest("base64");
  socket.on("error", () => {}).on("data", () => socket.destroy());
  socket.write(
    `HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n`,
  );
  await send(socket, 0, (text) => {
    const body = Buffer.from(text);
    const length = body.length < 126 ? [body.length] : [126, body.length >> 8, body.length & 255];
    return Buffer.concat([Buffer.from([0x81, ...length]), body]);
  });
  // Closing with code 1000 says that the source has ended, so the page does not connect again.
  socket.end(Buffer.from([0x88, 2, 1000 >> 8, 1000 & 255]));
}

function readOptions() {
  const number = { type: "string" };
  const options = { port: number, rate: number, rows: number, bad: number, json: { type: "boolean" } };
  try {
    const { json, ...given } = parseArgs({ options }).values;
    const numbers = Object.entries(given).map(([name, value]) => [name, Number(value)]);
    if (numbers.every(([, value]) => value >= 0)) return { json, ...Object.fromEntries(numbers) };
  } catch {
    // The usage says what is allowed.
  }
  console.error(USAGE);
  process.exit(1);
}

const { port, rate = 500, rows = Infinity, bad, json } = readOptions();
if (port === undefined) {
  process.stdout.on("error", () => process.exit());
  await send(process.stdout, 0, (text) => `${text}\n`);
} else {
  const server = createServer(serveEvents).on("upgrade", serveSocket).listen(port, "127.0.0.1");
  await once(server, "listening");
  const place = `127.0.0.1:${server.address().port}`;
  console.log(`Connect to ws://${place} for a WebSocket, or to http://${place} for Server-Sent Events.`);
}
