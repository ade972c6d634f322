import { readFile } from "node:fs/promises";
import type { Dataset } from "../data/dataset.ts";
import { ARRAY_KINDS } from "../data/layout.ts";
import { BUILTIN_IDS, openSource, type Layout, type Source } from "../data/source.ts";
import { summaryOf } from "../data/summary.ts";
import { oneLine } from "../data/wording.ts";
import { parseSize } from "../engine/declaration.ts";
import { InputError } from "../engine/errors.ts";
import { isOurs } from "../run/methods.ts";
import { DEFAULT_SETTINGS, type Overrides } from "../run/settings.ts";
import { flagName } from "./arguments.ts";
import { filesAt } from "./files.ts";
import { LAYOUT_FLAGS } from "./flags.ts";
import { appFolder } from "./paths.ts";

export type LayoutFlags = Partial<Record<keyof typeof LAYOUT_FLAGS, string>>;

export function layoutFrom(flags: LayoutFlags): Layout {
  function oneOf<Choice extends string>(name: keyof LayoutFlags, ...choices: Choice[]): Choice | undefined {
    const choice = choices.find((candidate) => candidate === flags[name]);
    if (choice || flags[name] === undefined) return choice;
    throw new InputError(`${flagName(name)} must be ${choices.join(" or ")}, not "${flags[name]}".`);
  }
  if (flags.image !== undefined && flags.image !== "none" && !parseSize(flags.image)) {
    throw new InputError(`--image must be a size such as 28x28, or none, not "${flags.image}".`);
  }
  const header = oneOf("header", "true", "false");
  const layout: Layout = {
    label: flags.labelColumn,
    image: flags.image,
    pixelOrder: oneOf("pixelOrder", "rows", "columns"),
    variable: flags.variable,
    orientation: oneOf("orientation", "rows", "columns"),
    ignore: flags.ignore?.split(",").filter(Boolean),
    header: header && header === "true",
    decimal: oneOf("decimal", "point", "comma"),
    kind: oneOf("kind", ...ARRAY_KINDS),
    pixels: oneOf("pixels", "labelled", "all"),
  };
  return Object.fromEntries(Object.entries(layout).filter(([, value]) => value !== undefined));
}

/** The layout of standard input. Whatever needs all the rows at once is refused. */
export function streamLayout(overrides: Overrides, flags: LayoutFlags): Layout {
  if (flags.labels !== undefined)
    throw new InputError("--labels cannot go with standard input. Use --label-column.");
  const layout = layoutFrom(flags);
  const { method, order = "file", noise = "none", limit = 0 } = overrides;
  const refused = [
    method && !isOurs(method) && `--method ${method}`,
    order !== "file" && `--order ${order}`,
    limit > 0 && "--limit",
    noise !== "none" && `--noise ${noise}`,
    layout.orientation === "columns" && "--orientation columns",
  ].find(Boolean);
  if (refused)
    throw new InputError(`${refused} cannot go with standard input. Save the rows to a file and name that.`);
  return layout;
}

/** What a command's SOURCE and layout flags name. */
export async function sourceFrom(
  names: string[],
  flags: LayoutFlags,
): Promise<Exclude<Source, { kind: "live" }>> {
  const builtins = BUILTIN_IDS.map((id) => `builtin:${id}`);
  if (names.length === 0)
    throw new InputError(`Name the data: a file, a folder, or one of ${builtins.join(", ")}.`);
  if (names[0].startsWith("builtin:")) {
    const id = BUILTIN_IDS[builtins.indexOf(names[0])];
    if (!id) throw new InputError(`There is no ${names[0]}. Use one of ${builtins.join(", ")}.`);
    if (names.length > 1)
      throw new InputError(`${names[0]} cannot be joined with "${names[1]}". Name one source.`);
    return { kind: "builtin", id };
  }
  if (names.includes("-"))
    throw new InputError("Standard input cannot be joined with files. Name one or the other.");
  const layout = layoutFrom(flags);
  const { files, labelsFile } = await filesAt(names, flags.labels);
  return { kind: "files", files, layout: labelsFile === undefined ? layout : { ...layout, labelsFile } };
}

export function openInNode(source: Source, overrides: Overrides): Promise<Dataset> {
  const generator = { ...DEFAULT_SETTINGS, ...overrides };
  const loadAsset = async (name: string) =>
    new Response(await readFile(new URL(`data/${name}`, appFolder())));
  return openSource(source, { generator, seed: generator.seed, loadAsset });
}

/** Opens a command's data set, and prints the guesses made in reading it. */
export async function openDataset(
  names: string[],
  flags: LayoutFlags,
  overrides: Overrides,
): Promise<Dataset> {
  const source = await sourceFrom(names, flags);
  const dataset = await openInNode(source, overrides);
  if (source.kind === "files") console.error(`${oneLine(dataset.name)}: ${summaryOf(dataset)}.`);
  for (const note of dataset.notes) console.error(note);
  if (source.kind === "files") return dataset;
  for (const name of Object.keys(LAYOUT_FLAGS) as (keyof LayoutFlags)[]) {
    const harmless =
      (name === "labelColumn" && flags[name] === "none") ||
      (name === "image" && flags[name] === `${dataset.image?.height}x${dataset.image?.width}`);
    if (flags[name] !== undefined && !harmless)
      throw new InputError(`${flagName(name)} is for files. Leave it out for ${names[0]}.`);
  }
  return flags.labelColumn ? { ...dataset, truth: undefined } : dataset;
}
