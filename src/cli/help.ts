import { FORMAT_NAMES } from "../data/format-names.ts";
import type { Declaration, Declarations } from "../engine/declaration.ts";
import { FIGURE_OPTIONS } from "../figures/print/style.ts";
import { SETTINGS } from "../run/settings.ts";
import { STUDY_NAMES } from "../studies/studies.ts";
import { flagName, type Flag } from "./arguments.ts";
import { CLUSTER_FLAGS, LAYOUT_FLAGS, SERVE_OPTIONS, STUDY_FLAGS } from "./flags.ts";

const SYNOPSIS = `OENSC Explorer: online ℓ0 elastic net subspace clustering

  oensc [--port N]                    serve the app on 127.0.0.1
  oensc open SOURCE [options]         serve the app with that data already open
  oensc open - [options]              show the rows of CSV or JSON on stdin in the app as they come
  oensc cluster SOURCE [options]      cluster a data set
  oensc predict MODEL FILE [options]  label a file with a model from --save-model
  oensc study NAME SOURCE [options]   run a study: ${STUDY_NAMES.join(", ")}
  oensc study files FILE… [options]   cluster each file, or each in a folder, by itself
  oensc --version

SOURCE is one or more files or a folder, - for endless CSV on stdin, builtin:mnist, builtin:mnist-10k,
builtin:subspaces, builtin:customers, builtin:tracks or builtin:scene.
A file may be gzipped, and is known by its content:
${FORMAT_NAMES.replace(/(.{1,110})(?: |$)/g, "  $1\n")}A recipe overrides the defaults shown below, and a flag overrides the recipe.`;

function placeholder(declaration: Declaration): string {
  if (declaration.kind === "choice") return declaration.choices.join("|");
  if (declaration.kind === "size") return "HxW|none";
  return declaration.kind === "flag"
    ? ""
    : `${declaration.integer ? "N" : "X"}${declaration.auto ? "|auto" : ""}`;
}

function section(title: string, flags: Record<string, Flag>): string {
  const lines = Object.entries(flags).map(
    ([name, { value = "", help }]) => `  ${flagName(name)} ${value}`.trimEnd() + `\n      ${help}`,
  );
  return [`${title}:`, ...lines].join("\n");
}

function declaredSections(table: Declarations): string[] {
  const groups: Record<string, Record<string, Flag>> = {};
  for (const [name, declaration] of Object.entries(table)) {
    const flag = { value: placeholder(declaration), help: `${declaration.help} [${declaration.default}]` };
    (groups[declaration.group] ??= {})[
      declaration.kind === "flag" && declaration.default ? `no-${name}` : name
    ] = flag;
  }
  return Object.entries(groups).map(([title, flags]) => section(title, flags));
}

export function usage(): string {
  return [
    SYNOPSIS,
    ...declaredSections(SERVE_OPTIONS),
    section("Output", CLUSTER_FLAGS),
    section("Studies", STUDY_FLAGS),
    ...declaredSections(FIGURE_OPTIONS),
    section("Reading files", LAYOUT_FLAGS),
    ...declaredSections(SETTINGS),
  ].join("\n\n");
}
