import { InputError } from "../../engine/errors.ts";
import { quote } from "../wording.ts";
import { EventSplitter } from "./events.ts";
import type { LiveSource } from "./live.ts";

/** Takes what a connection brings. */
export interface Receiver {
  opened(): void;
  /** The connection has failed or broken, and will be tried again. */
  lost(reason: string): void;
  /** A message that cannot be made to wait is dropped if there is no room for it. */
  receive(message: string, canWait: boolean): void;
  /** The source says that it has dropped rows itself. */
  dropped(rows: number): void;
  /** Resolves when there is room for more. */
  room(): Promise<void>;
}

/** Resolves when the source has ended, with how. */
export type Connect = (source: LiveSource, receiver: Receiver, signal: AbortSignal) => Promise<string>;

const RETRY_MILLISECONDS = { first: 250, last: 5000 };
const HEARTBEAT = /^(?:ping|heartbeat|keep-?alive)$/i;
const ENDED = "The source has ended.";

/** A connection has failed in a way that may pass. */
class Interruption extends Error {}

/** Connects, and connects again for as long as the source has not said that it has ended. */
export const connect: Connect = async (source, receiver, signal) => {
  const Kind = /^wss?:/i.test(source.address) ? SocketConnection : EventConnection;
  const connection = new Kind(source, receiver, signal);
  for (let delay = RETRY_MILLISECONDS.first; ; delay = Math.min(2 * delay, RETRY_MILLISECONDS.last)) {
    const since = performance.now();
    try {
      return await connection.run();
    } catch (problem) {
      signal.throwIfAborted();
      if (!(problem instanceof Interruption)) throw problem;
      receiver.lost(problem.message);
    }
    // A source that hangs up at once is not pressed harder for having answered.
    if (performance.now() - since > RETRY_MILLISECONDS.last) delay = RETRY_MILLISECONDS.first;
    await new Promise((resolve) => setTimeout(resolve, delay));
    signal.throwIfAborted();
  }
};

/** A browser takes a WebSocket's messages as fast as they come, so this kind cannot push back. */
class SocketConnection {
  constructor(
    private readonly source: LiveSource,
    private readonly receiver: Receiver,
    private readonly signal: AbortSignal,
  ) {}

  run(): Promise<string> {
    const { receiver, signal } = this;
    const socket = this.open();
    const decoder = new TextDecoder();
    const close = () => socket.close();
    let opened = false;
    signal.addEventListener("abort", close);
    socket.binaryType = "arraybuffer";
    socket.onopen = () => {
      opened = true;
      receiver.opened();
    };
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) =>
      receiver.receive(typeof data === "string" ? data : decoder.decode(data), false);
    return new Promise((resolve, reject) => {
      socket.onclose = ({ code }) => {
        signal.removeEventListener("abort", close);
        if (code === 1000) resolve(ENDED);
        else reject(new Interruption(opened ? "The connection broke." : "No WebSocket answers there."));
      };
    });
  }

  private open(): WebSocket {
    try {
      return new WebSocket(this.source.address);
    } catch {
      throw new InputError("the browser will not connect to it. A page on https needs a wss address.");
    }
  }
}

/** Read through `fetch`, since an EventSource cannot be made to wait. */
class EventConnection {
  private lastId = "";
  private hasOpened = false;

  constructor(
    private readonly source: LiveSource,
    private readonly receiver: Receiver,
    private readonly signal: AbortSignal,
  ) {}

  async run(): Promise<string> {
    const response = await this.request();
    if (response.status === 204) return ENDED;
    const reader = response.body?.getReader();
    try {
      this.check(response);
      this.hasOpened = true;
      this.receiver.opened();
      return await this.read(reader!);
    } finally {
      reader?.cancel().catch(() => {});
    }
  }

  private async request(): Promise<Response> {
    const { source, signal, lastId } = this;
    const ask = (more = {}) =>
      fetch(source.address, {
        signal,
        headers: { Accept: "text/event-stream", ...more },
        cache: "no-store",
        credentials: "omit",
        referrerPolicy: "no-referrer",
      });
    const resume = () => ask({ "Last-Event-ID": lastId });
    try {
      if (!lastId) return await ask();
      return await resume().catch(async (problem: unknown) => {
        if (source.piped) throw problem;
        // Another origin may not allow that header. Or it has only just come back, so it is asked once more.
        const afresh = await ask();
        const resumed = await resume().catch(() => undefined);
        if (resumed) afresh.body?.cancel().catch(() => {});
        return resumed ?? afresh;
      });
    } catch {
      if (source.piped) throw new Interruption("“oensc open” does not answer.");
      throw new Interruption(
        this.hasOpened
          ? "The source does not answer."
          : "Nothing answers there, or its Access-Control-Allow-Origin does not admit this page.",
      );
    }
  }

  /** A wrong answer means a wrong address, unless that has worked before or the fault is the server's. */
  private check({ ok, status, headers }: Response): void {
    const type = headers.get("Content-Type") ?? "";
    if (ok && /^text\/event-stream/i.test(type)) return;
    const answer = ok ? `${quote(type)}, not with Server-Sent Events` : `status ${status}`;
    if (this.hasOpened || status >= 500) throw new Interruption(`The source answers with ${answer}.`);
    throw new InputError(`it answers with ${answer}. Check the address; a WebSocket's starts with ws://.`);
  }

  private async read(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<string> {
    const { receiver } = this;
    const [decoder, splitter] = [new TextDecoder(), new EventSplitter()];
    for (;;) {
      await receiver.room();
      const chunk = await reader.read().catch(() => undefined);
      if (!chunk || chunk.done) throw new Interruption("The connection broke.");
      for (const { name, data, id } of splitter.push(decoder.decode(chunk.value, { stream: true }))) {
        this.lastId = id ?? this.lastId;
        if (name === "end") return (this.source.piped && data) || ENDED;
        if (name === "dropped") receiver.dropped(Math.max(0, Math.floor(Number(data))) || 0);
        else if (!HEARTBEAT.test(name)) receiver.receive(data, true);
      }
    }
  }
}
