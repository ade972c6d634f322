import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import sirv from "sirv";
import { PRIVATE_PREFIX } from "../data/served.ts";
import { InputError } from "../engine/errors.ts";
import { SERVE_OPTIONS } from "./flags.ts";
import { appFolder } from "./paths.ts";

const HOST = "127.0.0.1";

export interface Serving {
  server: Server;
  /** Of the app, ending in "/". */
  address: string;
}

/** The app alone, which holds nothing of the user's. */
export function serveApp(port?: number): Promise<Serving> {
  return listen(createServer(appFiles()), port);
}

/**
 * The app with the user's data beside it, each route under its exact path. Other programs and web pages can reach
 * loopback too, so all of it lies behind a path that cannot be guessed, and a request for another host is refused:
 * that is how a page would come in whose own name has been pointed at this machine.
 */
export async function servePrivately(
  routes: ReadonlyMap<string, RequestListener>,
  port?: number,
  app = appFiles(),
): Promise<Serving> {
  const root = `/${PRIVATE_PREFIX}${randomBytes(16).toString("hex")}/`;
  const server = createServer((request, response) => {
    const { url = "", method, headers, socket } = request;
    response.setHeader("Referrer-Policy", "no-referrer");
    response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
    response.setHeader("X-Content-Type-Options", "nosniff");
    const hosts = [HOST, "localhost"].map((name) =>
      socket.localPort === 80 ? name : `${name}:${socket.localPort}`,
    );
    if (!hosts.includes(headers.host ?? ""))
      return void response.writeHead(403).end("Use the address that oensc printed.");
    if (!url.startsWith(root))
      return void response.writeHead(404).end("Use the whole address that oensc printed.");
    if (method !== "GET") return void response.writeHead(405, { Allow: "GET" }).end();
    const path = url.slice(root.length);
    const route = routes.get(path.split("?")[0]);
    if (route) response.setHeader("Cache-Control", "no-store");
    request.url = `/${path}`;
    (route ?? app)(request, response);
  });
  const { address } = await listen(server, port);
  return { server, address: address + root.slice(1) };
}

function appFiles(): RequestListener {
  const folder = fileURLToPath(appFolder());
  if (!existsSync(join(folder, "index.html")))
    throw new InputError('The app is not built. Run "npm run build" first.');
  // sirv lists the folder once and answers from that list, so no request can name a path outside it.
  return sirv(folder, {
    etag: true,
    setHeaders(response) {
      response.setHeader("Cache-Control", "no-cache");
      response.setHeader("X-Content-Type-Options", "nosniff");
    },
  });
}

async function listen(server: Server, port?: number): Promise<Serving> {
  const on = (wanted: number) => once(server.listen(wanted, HOST), "listening");
  await on(port ?? SERVE_OPTIONS.port.default).catch((error: NodeJS.ErrnoException) => {
    if (port === undefined) return on(0);
    const cause = error.code === "EADDRINUSE" ? "is in use" : `cannot be opened (${error.code})`;
    throw new InputError(`Port ${port} ${cause}. Choose another with --port.`);
  });
  return { server, address: `http://${HOST}:${(server.address() as AddressInfo).port}/` };
}
