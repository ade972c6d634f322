import type { NamedCurve } from "../../figures/explore/accuracy.ts";
import { SETTINGS, type Settings } from "../../run/settings.ts";
import type { SavedRun } from "../../session/stored/saved-run.ts";
import type { About, Status } from "../../session/snapshot.ts";
import { settingsNow, type EarlierRun } from "./state.ts";

const MOST_PINNED = 4;
/** A run that was left sooner than this is not worth a line. */
const FEWEST_POINTS = 12;

interface Shown {
  about?: About;
  status?: Status;
  earlier: EarlierRun[];
}

/** The faint lines for the next run: the last few on the same data, or the saved run that it replays. */
export function pinned({ about, status, earlier }: Shown, next: About, saved?: SavedRun): EarlierRun[] {
  if (saved) return [{ points: saved.points }];
  if (!about || !status || about.name !== next.name || about.samples !== next.samples) return [];
  if (Boolean(about.classes) !== Boolean(next.classes)) return [];
  const { points } = status.curves;
  if (points.length < FEWEST_POINTS) return earlier;
  const number = (earlier.at(-1)?.number ?? 0) + 1;
  return [...earlier, { number, settings: settingsNow(about, status), points }].slice(-MOST_PINNED);
}

export function methodName(method: string): string {
  return method.toUpperCase();
}

/** Names an earlier run by how its settings differ from the present ones. */
export function named({ number, settings, points }: EarlierRun, now: Settings): NamedCurve {
  if (!settings) return { name: "Saved run", points };
  const differences = (Object.keys(SETTINGS) as (keyof Settings)[])
    .filter((name) => settings[name] !== now[name])
    .map((name) =>
      name === "method" ? methodName(settings.method) : `${SETTINGS[name].label} ${settings[name]}`,
    );
  const listed = differences.slice(0, 2).join(", ") + (differences.length > 2 ? ", …" : "");
  return { name: `Run ${number}${listed && `: ${listed}`}`, points };
}
