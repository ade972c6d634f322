import { InputError } from "../../engine/errors.ts";
import type { CurvePoint } from "../snapshot.ts";

/** Files of every version must open for ever. One of version 1 holds a version 1 link. */
export const RUN_FORMAT = { format: "oensc-run", version: 2 } as const;
export const RUN_EXTENSION = ".oensc.json";
export const MODEL_EXTENSION = ".oensc-model.json";
export const MAX_RUN_BYTES = 500e6;

/** What the page needs of a saved run. The file also holds the resolved settings, the scores and the model. */
export interface SavedRun {
  /** The data's name, the settings and the slider moves, as in an address. */
  link: string;
  data: { name: string; fingerprint: string };
  position: number;
  points: CurvePoint[];
}

type Unchecked = Partial<Record<string, unknown>>;

export function readSavedRun(text: string): SavedRun {
  const { format, version, link, data, position, curves } = fields(parse(text));
  if (format !== RUN_FORMAT.format) throw new InputError("It is not a saved run.");
  if (version !== 1 && version !== RUN_FORMAT.version)
    throw new InputError("It was saved by a newer version of the app.");
  const { name, fingerprint } = fields(data);
  const { points } = fields(curves);
  const whole =
    typeof link === "string" &&
    typeof name === "string" &&
    typeof fingerprint === "string" &&
    typeof position === "number" &&
    Number.isInteger(position) &&
    position > 0 &&
    Array.isArray(points) &&
    points.every(isPoint);
  if (!whole) throw new InputError("Parts of it are missing or damaged. Save the run again.");
  return { link, data: { name, fingerprint }, position, points };
}

/** Whether a replayed curve is the saved one. Times are left out: they differ on every run. */
export function sameCurve(saved: readonly CurvePoint[], replayed: readonly CurvePoint[]): boolean {
  const values = new Map(replayed.map(({ position, value }) => [position, value]));
  return saved.every(({ position, value }) => Math.abs((values.get(position) ?? value) - value) < 1e-6);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError("It is cut short, or it is not a saved run.");
  }
}

function fields(value: unknown): Unchecked {
  return value && typeof value === "object" ? value : {};
}

function isPoint(point: unknown): point is CurvePoint {
  const { position, seconds, value } = fields(point);
  return [position, seconds, value].every(Number.isFinite);
}
