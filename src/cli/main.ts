#!/usr/bin/env node
import { oneLine } from "../data/wording.ts";
import { InputError } from "../engine/errors.ts";
import { version } from "../../package.json";
import { usage } from "./help.ts";

async function main(args: string[]): Promise<void> {
  const [command, ...rest] = args;
  if (command === "help" || args.includes("--help") || args.includes("-h")) return console.log(usage());
  if (command === "--version") return console.log(version);
  if (command === "cluster") return (await import("./cluster.ts")).cluster(rest);
  if (command === "study") return (await import("./study.ts")).study(rest);
  if (command === "predict") return (await import("./predict.ts")).predict(rest);
  if (command === "open") return (await import("./serve.ts")).serveWithData(rest);
  if (command === undefined || command.startsWith("-")) return (await import("./serve.ts")).serve(args);
  throw new InputError(
    `There is no command "${command}". Use "oensc cluster FILE" for a file, or run "oensc --help".`,
  );
}

// A reader such as `head` may close the pipe when it has seen enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));
// Notes that nobody reads are no reason to give up the results.
process.stderr.on("error", () => undefined);

main(process.argv.slice(2)).catch((error: unknown) => {
  const message = error instanceof Error ? error.message : String(error);
  console.error(`oensc: ${oneLine(message)}`);
  process.exit(1);
});
