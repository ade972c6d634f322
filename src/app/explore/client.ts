import type { Remote } from "comlink";
import type { Source } from "../../data/source.ts";
import { LIVE_OPTIONS, VARIANTS, type LiveOptions } from "../../engine/options.ts";
import { SETTINGS, type Overrides } from "../../run/settings.ts";
import { NO_NAMING } from "../../session/clusters/naming.ts";
import type { Answer, Questions } from "../../session/clusters/service.ts";
import type { Host } from "../../session/host.ts";
import { OPENING_SAMPLES } from "../../session/playback/pace.ts";
import type { Goal } from "../../session/playback/playback.ts";
import { missedValues, resolvedPart } from "../../session/stored/resolved.ts";
import { sameCurve } from "../../session/stored/saved-run.ts";
import type { About, Selection, Snapshot, Status, View } from "../../session/snapshot.ts";
import type { StreamService } from "../../session/stream/service.ts";
import type { KindView } from "../../session/views/kind-view.ts";
import { currentLink } from "../address.ts";
import { messageOf } from "../kit/Message.tsx";
import { defined, speedOf, useStore, viewOf, type Setup } from "../store.ts";
import { prefersReducedMotion } from "../theme.ts";
import type { Connection } from "../connection.ts";
import { pinned } from "./earlier-runs.ts";
import { sessionWorker } from "./session-worker.ts";
import { useExplore } from "./state.ts";

/** A run as the page knows it. `overrides` and `moves` follow the sliders. */
interface Tracked extends Pick<Setup, "overrides" | "moves" | "naming"> {
  id: number;
  setup: Setup;
  about?: About;
}

let connection: Connection<Host> | undefined;
/** The run that the worker has, and the one that is asked for: the same, except while a run is starting. */
let running: Tracked | undefined;
let wanted: Tracked | undefined;
let shown: Tracked | undefined;
let interrupted = false;
let serial = 0;
const sourceKeys = new WeakMap<Source, number>();

/** Runs Explore while its tab is open; the returned function pauses it. */
export function attach(): () => void {
  if (interrupted && wanted?.setup === useStore.getState().setup) aim("play");
  follow();
  const unsubscribe = useStore.subscribe(follow);
  return () => {
    unsubscribe();
    const { status, loading } = useExplore.getState();
    // A live source does not wait for the tab to be opened again.
    const live = wanted?.setup.source.kind === "live";
    interrupted =
      !live && (loading !== undefined || (status?.phase !== "paused" && status?.phase !== "finished"));
    if (!live) aim("pause");
  };
}

export function aim(goal: Goal): void {
  send((host) => host.aim(goal));
}

/** Rewinds, or hurries forward, to a stream position. */
export function seek(position: number): void {
  send((host) => host.seek(position));
}

export function select(selection?: Selection): void {
  send((host) => host.select(selection));
}

/** Shows a slider that is being dragged; `{}` ends that. */
export function preview(values: LiveOptions): void {
  send((host) => host.preview(values));
}

export function setView(changes: Partial<View>): void {
  const view = { ...useExplore.getState().view, ...changes };
  useExplore.setState({ view });
  send((host) => host.setView(view));
}

export function cancelStart(): void {
  send((host) => host.cancel());
}

/** Starts again with the sliders as they stand. */
export function restart(): void {
  const { source, overrides, begin } = useStore.getState();
  begin({ source, overrides, moves: [] });
}

/** After a failure: the same run again, with its slider moves. */
export function retry(): void {
  const { setup, moves, naming, begin } = useStore.getState();
  begin({ ...setup, moves, naming });
}

export async function resultFile(kind: Parameters<Host["file"]>[0], selected?: Uint8Array): Promise<Blob> {
  if (!connection) throw new Error("There is no run to save.");
  return connection.call((host) => host.file(kind, currentLink(), selected));
}

export async function askKindView(): Promise<KindView | undefined> {
  return connection?.call<KindView | undefined>((host) => host.kindView(useStore.getState().naming));
}

/** Puts a question about the finished run's clusters to the worker. */
export async function askClusters<Name extends keyof Questions>(
  name: Name,
  ...args: Parameters<Questions[Name]>
): Promise<Answer<Name>> {
  if (!connection) throw new Error("There is no run.");
  return (await connection.call((host) => host.askClusters(name, args))) as Answer<Name>;
}

/** The same for the Stream view. */
export async function askStream<Name extends keyof StreamService>(
  name: Name,
  ...args: Parameters<StreamService[Name]>
): Promise<Awaited<ReturnType<StreamService[Name]>>> {
  if (!connection) throw new Error("There is no run.");
  return (await connection.call((host) => host.askStream(name, args))) as never;
}

export async function askHost<T>(request: (host: Remote<Host>) => Promise<T>): Promise<T> {
  if (!connection) throw new Error("There is no run.");
  return connection.call(request);
}

function send(command: (host: Remote<Host>) => Promise<void>): void {
  // A command can only fail by the worker's death, which is reported by itself.
  connection?.call(command).catch(() => {});
}

/** Brings the worker in line with the store. */
export function follow(now = useStore.getState(), before = now): void {
  const { setup, overrides } = useStore.getState();
  const speed = speedOf(useStore.getState());
  if (speed !== speedOf(before)) send((host) => host.setSpeed(speed));
  if (setup !== wanted?.setup) return void start(setup);
  wanted.naming = useStore.getState().naming;
  const moved = movedBetween(wanted.overrides, overrides);
  if (moved && wanted !== running) return restart();
  wanted.overrides = overrides;
  if (moved) send((host) => host.change(moved));
}

function movedBetween(before: Overrides, now: Overrides): LiveOptions | undefined {
  const names = LIVE_OPTIONS.filter((name) => before[name] !== now[name]);
  return names.length ? Object.fromEntries(names.map((name) => [name, now[name]])) : undefined;
}

async function start(setup: Setup): Promise<void> {
  const { source, overrides, moves, naming, saved } = setup;
  const run: Tracked = (wanted = { id: ++serial, setup, overrides, moves, naming });
  const { notify } = useStore.getState();
  const speed = speedOf(useStore.getState());
  const still =
    prefersReducedMotion() && source.kind !== "live" && viewOf(useStore.getState()) !== "clusters";
  if (overrides.method && !VARIANTS.some((variant) => variant === overrides.method)) {
    notify("info", "Explore shows OENSC and its variants. The other methods are in Compare.");
    return useStore.getState().setOverrides({ method: undefined });
  }
  if (!connection?.alive) {
    connection = sessionWorker(fail);
    void listen(connection);
  }
  if (!sourceKeys.has(source)) sourceKeys.set(source, run.id);
  const request = {
    run: run.id,
    sourceKey: sourceKeys.get(source) ?? run.id,
    goal: saved?.position ?? (still ? OPENING_SAMPLES : ("play" as const)),
    view: useExplore.getState().view,
    expected: saved?.data,
  };
  useExplore.setState({ loading: { label: "Starting" }, failure: undefined });
  try {
    run.about = await connection.call((host) => host.start({ ...request, source, overrides, moves, speed }));
    running = run;
    if (wanted === run) settle(setup, run.about);
  } catch (problem) {
    if (wanted === run && connection.alive) giveUp(problem);
  }
}

/** Records the run's settings for its link. If it came from a link that recorded others, it starts again with those. */
function settle(setup: Setup, { settings }: About): void {
  const { begin, notify } = useStore.getState();
  const missed = setup.resolved ? missedValues(setup.resolved, settings, setup.overrides) : {};
  const labels = (Object.keys(missed) as (keyof Overrides)[]).map((name) => SETTINGS[name].label);
  if (labels.length > 0) {
    notify("info", `The link's own values are kept where the recipe now gives others: ${labels.join(", ")}.`);
    return begin({ ...setup, overrides: { ...setup.overrides, ...missed } });
  }
  setup.resolved = resolvedPart(settings, setup.overrides);
  // The setup stays the same object, or it would ask for a new run; this has the address written again.
  useStore.setState({});
}

/** Goes back to the run that is still in the worker, if there is one. */
function giveUp(problem: unknown): void {
  const cancelled = problem instanceof Error && problem.name === "AbortError";
  if (!running) return fail(cancelled ? "The start was cancelled." : messageOf(problem));
  const { setup, overrides, moves, naming = NO_NAMING } = (wanted = running);
  useExplore.setState({ loading: undefined });
  useStore.setState({ setup, source: setup.source, overrides, moves, naming });
  if (!cancelled) useStore.getState().notify("error", messageOf(problem));
}

function fail(failure: string): void {
  running = undefined;
  useExplore.setState({ failure, loading: undefined });
}

async function listen(from: Connection<Host>): Promise<void> {
  while (from.alive) {
    const snapshot = await from.call<Snapshot>((host) => host.next()).catch(() => undefined);
    if (snapshot) receive(snapshot);
    // The first figures need not wait for the frame that announces their fit.
    if (snapshot?.kind === "loading" && snapshot.loading.loaded === undefined) continue;
    // No frames come to a hidden tab, so the worker is asked for nothing and has all its time for the stream.
    await new Promise(requestAnimationFrame);
  }
}

function receive(snapshot: Snapshot): void {
  if (snapshot.kind === "loading") {
    if (snapshot.run === wanted?.id) useExplore.setState({ loading: snapshot.loading });
    return;
  }
  const run = running;
  if (!run?.about || snapshot.run !== run.id) return;
  if (snapshot.kind === "failed") return fail(`The run stopped. ${snapshot.message}`);
  const { status, figureData } = snapshot;
  if (shown !== run) {
    const earlier = pinned(useExplore.getState(), run.about, run.setup.saved);
    useExplore.setState({
      about: run.about,
      earlier,
      gallery: undefined,
      selected: undefined,
      shownClusters: [],
      ...(run === wanted && { loading: undefined }),
    });
    shown = run;
  }
  useExplore.setState({ status, ...figureData });
  if (run === wanted) keepInStep(run, status);
}

/** Tells the store of the moves that the run has made, so that the sliders and the address show them. */
function keepInStep(run: Tracked, { moves, replayed, position, curves }: Status): void {
  if (Object.keys(replayed).length > 0 || JSON.stringify(moves) !== JSON.stringify(run.moves)) {
    const undone = LIVE_OPTIONS.filter((name) => name in replayed && replayed[name] === undefined);
    const first = Object.fromEntries(undone.map((name) => [name, run.setup.overrides[name]]));
    Object.assign(run, { moves, overrides: defined({ ...run.overrides, ...replayed, ...first }) });
    useStore.setState({ moves, overrides: run.overrides });
  }
  const { saved } = run.setup;
  if (!saved || position < saved.position) return;
  run.setup.saved = undefined;
  const { notify } = useStore.getState();
  if (sameCurve(saved.points, curves.points))
    notify("info", "The saved run was replayed, with the same result.");
  else
    notify(
      "warning",
      "The replay differs from the saved run, whose curve is shown beside it. It may have been made by another version or on another kind of machine.",
    );
}
