import type { Dataset } from "../data/dataset.ts";
import type { Files } from "../data/files.ts";
import { openSource, type Opening, type Source } from "../data/source.ts";
import { InputError } from "../engine/errors.ts";
import type { Helper } from "../engine/parallel/jobs.ts";
import type { LiveOptions } from "../engine/options.ts";
import { drive } from "../linalg/work.ts";
import { resolveSettings } from "../run/resolve.ts";
import { Run } from "../run/run.ts";
import { DEFAULT_SETTINGS, type Overrides } from "../run/settings.ts";
import type { Naming } from "./clusters/naming.ts";
import type { ClusterService, Questions } from "./clusters/service.ts";
import type { Feeds } from "./live/feeds.ts";
import { Notifier } from "./playback/notifier.ts";
import type { Speed } from "./playback/pace.ts";
import type { Goal } from "./playback/playback.ts";
import { Session } from "./session.ts";
import type { About, Loading, Move, Selection, Snapshot, View } from "./snapshot.ts";
import type { ResultKind } from "./stored/result-files.ts";
import type { StreamService } from "./stream/service.ts";
import type { KindView } from "./views/kind-view.ts";

export interface Request {
  /** The page's number for this run. */
  run: number;
  source: Source;
  /** Equal for requests with the same source, which is then not read again. */
  sourceKey: number;
  overrides: Overrides;
  moves: Move[];
  goal: Goal;
  speed: Speed;
  view: View;
  /** The data that a saved run was made on. */
  expected?: { name: string; fingerprint: string };
}

interface Current {
  request: Request;
  session: Session;
  stop: AbortController;
  clusters?: ClusterService;
  stream?: StreamService;
}

/** The worker's side of Explore. A run is replaced only once its successor has started, so a failure loses nothing. */
export class Host {
  private current?: Current;
  private starting?: { request: Request; stop: AbortController };
  private opened?: { key: number; dataset: Dataset };
  private feeds?: Feeds;
  private news?: Snapshot;
  private readonly notifier = new Notifier();

  constructor(
    private readonly loadAsset: Opening["loadAsset"],
    private readonly helper?: Helper,
  ) {}

  /** Rejects if the run cannot start, or is overtaken or cancelled first. */
  async start(request: Request): Promise<About> {
    this.cancel();
    const starting = (this.starting = { request: { ...request }, stop: new AbortController() });
    const begin = () => this.begin(starting.request, starting.stop.signal);
    try {
      return await (this.current?.session.playback.holding(begin) ?? begin());
    } finally {
      if (this.starting === starting) this.starting = undefined;
      this.feeds?.keepFor(this.current?.request, this.starting?.request);
      if (this.news?.kind === "loading" && this.news.run === request.run) this.news = undefined;
      this.notifier.notify();
    }
  }

  cancel(): void {
    this.starting?.stop.abort();
  }

  /** The next thing worth drawing. Asking for it acknowledges the last, so a slow or hidden page is sent nothing. */
  async next(): Promise<Snapshot> {
    for (;;) {
      const { news, current } = this;
      this.news = undefined;
      if (news) return news;
      const wait = current && !this.starting ? current.session.wait : Infinity;
      if (!current || wait > 0) await this.notifier.wait(wait);
      else {
        try {
          return { run: current.request.run, kind: "running", ...(await current.session.snapshot()) };
        } catch (problem) {
          this.fail(current, problem);
        }
      }
    }
  }

  aim(goal: Goal): void {
    if (this.starting) this.starting.request.goal = goal;
    this.current?.session.playback.aim(goal);
  }

  seek(position: number): void {
    this.current?.session.playback.seek(position);
  }

  setSpeed(speed: Speed): void {
    if (this.starting) this.starting.request.speed = speed;
    if (this.current) this.current.session.playback.pace.speed = speed;
  }

  change(values: LiveOptions): void {
    this.current?.clusters?.close();
    this.current?.session.change(values);
  }

  preview(values: LiveOptions): void {
    this.current?.session.preview(values);
  }

  select(selection?: Selection): void {
    this.current?.session.select(selection);
  }

  setView(view: View): void {
    if (this.starting) this.starting.request.view = view;
    this.current?.session.setView(view);
  }

  disconnect(): void {
    this.feeds?.disconnect();
  }

  async takeLiveTable(): Promise<Files> {
    if (!this.feeds) throw new InputError("There is no live source.");
    return this.feeds.takeTable();
  }

  /** Tracks or a scene, with the clusters as they stand. */
  async kindView(naming?: Naming): Promise<KindView | undefined> {
    const { kindView } = await import("./views/kind-view.ts");
    const playback = this.current?.session.playback;
    return playback?.holding(() => drive(kindView(playback, naming)));
  }

  /** What describes and maps the finished run. It is loaded when first wanted, and lasts as long as its result. */
  async clusters(): Promise<ClusterService> {
    const { ClusterService } = await import("./clusters/service.ts");
    const { current } = this;
    const { resultRun: run, result, live } = current?.session.playback ?? {};
    if (!current || !run || !result)
      throw new InputError("The run has not finished. Play it to its end first.");
    if (current.clusters?.result === result) return current.clusters;
    current.clusters?.close();
    return (current.clusters = new ClusterService(run, result, live?.oldest));
  }

  async askClusters(name: keyof Questions, args: unknown[]): Promise<unknown> {
    const service = await this.clusters();
    return Reflect.apply(service[name], service, args);
  }

  async askStream(name: keyof StreamService, args: unknown[]): Promise<unknown> {
    const { StreamService } = await import("./stream/service.ts");
    const { current } = this;
    if (!current) throw new InputError("There is no run.");
    const service = (current.stream ??= new StreamService(current.session.playback));
    return Reflect.apply(service[name], service, args);
  }

  /** A file of results. `link` is the set-up, which a saved run records; `selected` limits the table. */
  async file(kind: ResultKind, link: string, selected?: Uint8Array): Promise<Blob> {
    const { current, opened } = this;
    if (!current || !opened) throw new InputError("There is no run to save.");
    const { resultFile } = await import("./stored/result-files.ts");
    return resultFile(current.session, opened.dataset, { kind, link, selected });
  }

  private async begin(request: Request, signal: AbortSignal): Promise<About> {
    const report = (loading: Loading) =>
      !signal.aborted && this.tell({ run: request.run, kind: "loading", loading });
    const dataset = await asExpected(await this.open(request, signal, report), request, signal);
    report({ label: "Fitting the first dictionary" });
    // Without a refinement or a vote, only the passes over much data repay a second thread's start.
    const { dimension, recipe } = resolveSettings(dataset, request.overrides).settings;
    const helper =
      dimension > 0 ||
      (recipe === "auto" && dataset.samples >= 1000) ||
      dataset.samples * dataset.features >= 5e6
        ? this.helper
        : undefined;
    const onChoosing = (share: number) =>
      report(
        share < 1
          ? { label: "Choosing the settings", loaded: share, total: 1 }
          : { label: "Fitting the first dictionary" },
      );
    // A table with a time column is a stream already. The first release shuffled it, and so do its links.
    const timed = dataset.times && !dataset.id && request.overrides.presets !== 1;
    const overrides: Overrides = { ...(timed && { order: "file" }), ...request.overrides };
    const run = await drive(Run.start(dataset, overrides, { onChoosing, helper }), { signal });
    signal.throwIfAborted();
    const session = new Session(run, request, () => this.notifier.notify());
    this.current?.stop.abort();
    this.current?.clusters?.close();
    const current = (this.current = { request, session, stop: new AbortController() });
    this.opened = { key: request.sourceKey, dataset };
    session.playback.aim(request.goal);
    session.playback.start(current.stop.signal).catch((problem: unknown) => this.fail(current, problem));
    return session.about;
  }

  private async open(
    request: Request,
    signal: AbortSignal,
    report: (loading: Loading) => void,
  ): Promise<Dataset> {
    const { source, sourceKey, overrides } = request;
    if (source.kind === "live") {
      const { Feeds } = await import("./live/feeds.ts");
      return (this.feeds ??= new Feeds()).open(source, request, signal, report);
    }
    // A generated stream depends on the settings, and costs nothing to open.
    const generated = source.kind === "builtin" && source.id === "subspaces";
    if (this.opened?.key === sourceKey && !generated) return this.opened.dataset;
    const generator = { ...DEFAULT_SETTINGS, ...overrides };
    const onProgress = (loaded: number, total: number) =>
      report({ label: "Loading the data", loaded, total });
    return openSource(source, {
      generator,
      seed: generator.seed,
      loadAsset: this.loadAsset,
      onProgress,
      signal,
    });
  }

  private fail(failed: Current, problem: unknown): void {
    if (failed.stop.signal.aborted) return;
    failed.stop.abort();
    this.current = undefined;
    this.feeds?.keepFor(this.starting?.request);
    this.tell({
      run: failed.request.run,
      kind: "failed",
      message: problem instanceof Error ? problem.message : String(problem),
    });
  }

  private tell(news: Snapshot): void {
    this.news = news;
    this.notifier.notify();
  }
}

/** The data that a saved run was made on, or an error. */
async function asExpected(
  dataset: Dataset,
  { expected, source }: Request,
  signal: AbortSignal,
): Promise<Dataset> {
  if (!expected || expected.fingerprint === dataset.fingerprint) return dataset;
  const earlier =
    source.kind === "files" &&
    (await (
      await import("../data/earlier-reading.ts")
    ).earlierReading(source, expected.fingerprint, { signal }));
  if (earlier) return earlier;
  throw new InputError(
    `This run was made on other data than ${dataset.name} as it is read now. Open ${expected.name} as you did then, and open the run again.`,
  );
}
