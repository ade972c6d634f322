import type { RequestListener } from "node:http";
import { pipeline } from "node:stream/promises";
import { openedNames } from "../data/file-names.ts";
import type { Files } from "../data/files.ts";
import { SERVED_LIST, SERVED_PIPE, servedPath, type ServedList } from "../data/served.ts";
import { oneLine } from "../data/wording.ts";
import { InputError } from "../engine/errors.ts";
import { isOurs } from "../run/methods.ts";
import { SETTINGS, type Overrides } from "../run/settings.ts";
import { writeLink, type Link } from "../session/stored/link.ts";
import { parseArguments } from "./arguments.ts";
import { LAYOUT_FLAGS, SERVE_OPTIONS } from "./flags.ts";
import { sourceFrom, streamLayout, type LayoutFlags } from "./open.ts";
import { Pipe } from "./pipe.ts";
import { serveApp, servePrivately } from "./server.ts";

/** `oensc` */
export async function serve(args: string[]): Promise<void> {
  const { positionals, values } = parseArguments(args, SERVE_OPTIONS, {});
  if (positionals.length)
    throw new InputError(`"${positionals[0]}" is not an option of the server. Run "oensc --help".`);
  console.log(`OENSC Explorer is at ${(await serveApp(values.port)).address}`);
}

/** `oensc open` */
export async function serveWithData(args: string[]): Promise<void> {
  const { positionals, values, flags } = parseArguments(
    args,
    { ...SERVE_OPTIONS, ...SETTINGS },
    LAYOUT_FLAGS,
  );
  const { port, ...overrides } = values;
  if (overrides.method && !isOurs(overrides.method))
    throw new InputError("Explore shows oensc, oensc-s and oensc-b. Give --method one of those.");
  if (positionals.length === 1 && positionals[0] === "-") return servePipe(overrides, flags, port);
  const source = await sourceFrom(positionals, flags);
  const data =
    source.kind === "files" ? { data: "file", file: openedNames(source.files)[0] } : { data: source.id };
  const { address } = await servePrivately(source.kind === "files" ? fileRoutes(source) : new Map(), port);
  announce(address, { ...data, overrides });
}

/** `oensc open -` */
async function servePipe(overrides: Overrides, flags: LayoutFlags, port?: number): Promise<void> {
  const layout = streamLayout(overrides, flags);
  const pipe = new Pipe(layout);
  const routes = new Map([listRoute({ names: [], layout }), [SERVED_PIPE, pipe.serve.bind(pipe)]]);
  announce((await servePrivately(routes, port)).address, { data: "stdin", overrides });
  if (process.stdin.isTTY)
    console.error("Reading rows of CSV or JSON from standard input; Ctrl-D ends them.");
  const problem = await pipe.read(process.stdin);
  console.error(oneLine(problem ?? "Standard input has ended. The page can still be opened."));
}

function announce(address: string, link: Pick<Link, "data" | "file" | "overrides">): void {
  console.log(
    `OENSC Explorer is at ${address}#${writeLink({ tab: "explore", ...link, moves: [], speed: "auto" })}`,
  );
  console.error("Open that address in a browser. Ctrl-C stops the server.");
}

function listRoute(list: ServedList): [string, RequestListener] {
  return [
    SERVED_LIST,
    (_, response) =>
      response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify(list)),
  ];
}

/** Files go by their place in the list, so no request can name any other. */
export function fileRoutes({ files, layout }: Files): Map<string, RequestListener> {
  const routes = new Map([listRoute({ names: files.map(({ name }) => name), layout })]);
  files.forEach((file, index) =>
    routes.set(servedPath(index), (_, response) => {
      response.writeHead(200, { "Content-Type": "application/octet-stream", "Content-Length": file.size });
      // A file that has changed since the start cannot be read, and the page reports the broken answer.
      pipeline(file.stream(), response).catch(() => response.destroy());
    }),
  );
  return routes;
}
