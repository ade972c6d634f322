import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import sirv from "sirv";
import { InputError } from "../engine/errors.ts";
import { parseArguments } from "./arguments.ts";
import { SERVE_OPTIONS } from "./flags.ts";
import { appFolder } from "./paths.ts";

const HOST = "127.0.0.1";

export async function serve(args: string[]): Promise<void> {
  const { positionals, values } = parseArguments(args, SERVE_OPTIONS, {});
  if (positionals.length)
    throw new InputError(`"${positionals[0]}" is not an option of the server. Run "oensc --help".`);
  const folder = fileURLToPath(appFolder());
  if (!existsSync(join(folder, "index.html")))
    throw new InputError('The app is not built. Run "npm run build" first.');
  // sirv lists the folder once and answers from that list, so no request can name a path outside it.
  const files = sirv(folder, {
    etag: true,
    setHeaders(response) {
      response.setHeader("Cache-Control", "no-cache");
      response.setHeader("X-Content-Type-Options", "nosniff");
    },
  });
  const server = createServer(files);
  const port = values.port ?? SERVE_OPTIONS.port.default;
  await listen(server, port).catch((error: NodeJS.ErrnoException) => {
    if (values.port === undefined) return listen(server, 0);
    const cause = error.code === "EADDRINUSE" ? "is in use" : `cannot be opened (${error.code})`;
    throw new InputError(`Port ${port} ${cause}. Choose another with --port.`);
  });
  console.log(`OENSC Explorer is at http://${HOST}:${(server.address() as AddressInfo).port}/`);
}

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, HOST), "listening");
}
