import { parseValue, parseValues } from "../../engine/declaration.ts";
import { InputError } from "../../engine/errors.ts";
import { LIVE_OPTIONS } from "../../engine/options.ts";
import { SETTINGS, type MethodId, type Overrides } from "../../run/settings.ts";
import type { StudyOptions } from "../../studies/plan.ts";
import type { Naming } from "../clusters/naming.ts";
import type { Speed } from "../playback/pace.ts";
import type { Move } from "../snapshot.ts";
import { namingFields, takeNaming } from "./link-naming.ts";

/** Links of every version must open for ever. Version 1 has no `resolved`, and means the presets of edition 1. */
const VERSION = "2";

export const VIEW_IDS = ["model", "clusters", "stream"] as const;
export type ViewId = (typeof VIEW_IDS)[number];

/** A whole set-up, as the part of an address after "#". */
export interface Link {
  tab: string;
  /** Explore's view, where the user chose one. */
  view?: ViewId;
  /** A built-in or catalogued set's id, or "file". */
  data: string;
  /** The name of the user's file, which a link cannot carry. */
  file?: string;
  /** The one shown in the Studies tab. */
  study?: string;
  /** What is asked of that study, or of the comparison. */
  studyOptions?: StudyOptions;
  /** As the run starts. */
  overrides: Overrides;
  /** What the recipe made of the rest, where the link is to a run that had started. */
  resolved?: Overrides;
  moves: Move[];
  /** The names and merges that the user gave the run's clusters. */
  naming?: Naming;
  speed: Speed;
}

export function writeLink(link: Link): string {
  const { tab, view, study, studyOptions, data, file, overrides, resolved, moves, naming, speed } = link;
  const timed = moves.flatMap(({ at, values }) =>
    Object.entries(values).map((pair) => [at, ...pair].join(":")),
  );
  const fields = {
    v: VERSION,
    tab: tab === "explore" ? undefined : tab,
    view,
    study,
    methods: studyOptions?.methods?.join(","),
    seeds: studyOptions?.seeds,
    size: studyOptions?.limit,
    data,
    file,
    ...overrides,
    resolved:
      resolved &&
      Object.entries(resolved)
        .map((pair) => pair.join(":"))
        .join(","),
    speed: speed === "auto" ? undefined : speed,
    moves: timed.join(",") || undefined,
    ...(naming && namingFields(naming)),
  };
  return Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(
      ([name, value]) =>
        `${name}=${encodeURIComponent(String(value)).replace(/%3A|%2C/g, decodeURIComponent)}`,
    )
    .join("&");
}

/** Throws an InputError that names the first thing wrong with it. */
export function readLink(text: string): Link {
  const [naming, fields] = takeNaming(Object.fromEntries(new URLSearchParams(text)));
  const { v, tab = "explore", data = "subspaces", file, speed = "auto", moves, ...others } = fields;
  const { view, study, methods, seeds, size, resolved, ...settings } = others;
  if (v !== VERSION && v !== "1") {
    throw new InputError(
      Number(v) > Number(VERSION) ? "It was made by a newer version of the app." : "Its version is missing.",
    );
  }
  return {
    tab,
    ...(view !== undefined && { view: readView(view) }),
    data,
    ...(file !== undefined && { file }),
    ...(study !== undefined && { study }),
    ...((methods ?? seeds ?? size) !== undefined && {
      studyOptions: readStudyOptions({ methods, seeds, size }),
    }),
    overrides: { ...readSettings(settings), ...(v === "1" && { presets: 1 }) },
    ...(resolved !== undefined && { resolved: readResolved(resolved) }),
    moves: moves ? readMoves(moves) : [],
    ...(naming && { naming }),
    speed: readSpeed(speed),
  };
}

function readSettings(settings: Record<string, string>): Overrides {
  const unknown = Object.keys(settings).find((name) => !Object.hasOwn(SETTINGS, name));
  if (unknown !== undefined)
    throw new InputError(`There is no setting ${JSON.stringify(unknown.slice(0, 40))}.`);
  return parseValues(SETTINGS, settings);
}

function readResolved(text: string): Overrides {
  const pairs = text.split(",").map((pair) => pair.split(":"));
  return readSettings(Object.fromEntries(pairs.map(([name, value = ""]) => [name, value])));
}

function readStudyOptions({ methods, seeds, size }: Partial<Record<string, string>>): StudyOptions {
  const method = (id: string) => parseValue(SETTINGS.method, id, "Each method") as MethodId;
  return {
    ...(methods !== undefined && { methods: [...new Set(methods.split(",").map(method))] }),
    ...(seeds !== undefined && { seeds: Number(parseValue({ ...SETTINGS.seed, min: 1 }, seeds, "seeds")) }),
    ...(size !== undefined && { limit: Number(parseValue(SETTINGS.limit, size, "size")) }),
  };
}

function readView(text: string): ViewId {
  const view = VIEW_IDS.find((id) => id === text);
  if (!view) throw new InputError(`There is no view ${JSON.stringify(text.slice(0, 40))}.`);
  return view;
}

function readSpeed(text: string): Speed {
  if (text === "auto" || text === "max") return text;
  if (Number(text) >= 1 && Number.isFinite(Number(text))) return Number(text);
  throw new InputError("The speed must be auto, max, or a number of samples a second.");
}

function readMoves(text: string): Move[] {
  let last = 0;
  return text.split(",").map((move) => {
    const [, at, given, value] = /^(\d{1,12}):(\w+):(.+)$/.exec(move) ?? [];
    const name = LIVE_OPTIONS.find((option) => option === given);
    if (!name || Number(at) < last)
      throw new InputError(`${JSON.stringify(move.slice(0, 40))} is not a slider move in its turn.`);
    last = Number(at);
    return { at: last, values: { [name]: parseValue(SETTINGS[name], value, name) } };
  });
}
