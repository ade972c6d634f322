import { byCategory, byClass, byCluster, byNumber, type Coloring } from "../../figures/clusters/coloring.ts";
import type { Description } from "../../session/clusters/describe.ts";
import type { Overview } from "../../session/clusters/service.ts";
import type { About } from "../../session/snapshot.ts";
import { askClusters } from "../explore/client.ts";
import { useExplore } from "../explore/state.ts";
import { messageOf } from "../kit/Message.tsx";
import { useStore } from "../store.ts";
import { inheritNaming } from "./naming-history.ts";
import { clusterOfRow } from "./selection.ts";
import { EMPTY, useClusters, type Clusters } from "./state.ts";

/** A wider file opens with its distinctive columns only, and others join as they are chosen. */
const MOST_COLUMNS = 60;
const NEIGHBOURS = 12;
const PROGRESS_MILLISECONDS = 200;

/** The result on show: a run, and how many slider moves it has had. */
let shown: { about: About; moves: number } | undefined;
const turns = { description: 0, coloring: 0, rows: 0, neighbours: 0 };

/** Keeps the view in step with the run, the naming and the query while it is open. */
export function attach(): () => void {
  const stops = [
    useExplore.subscribe(followRun),
    useStore.subscribe((now, before) => now.naming !== before.naming && void describe()),
    useClusters.subscribe(followChoices),
  ];
  followRun();
  void describe();
  return () => stops.forEach((stop) => stop());
}

// The Model view's legend is part of the selection, so it is followed also while this view is closed.
useExplore.subscribe((now, before) => {
  if (now.shownClusters === before.shownClusters) return;
  if (isShown(finishedRun()) && useClusters.getState().description) void findRows(useClusters.getState());
  else useExplore.setState({ selected: undefined });
});

function finishedRun(): typeof shown {
  const { about, status, loading, failure } = useExplore.getState();
  return about && status?.phase === "finished" && !loading && !failure
    ? { about, moves: status.moves.length }
    : undefined;
}

function isShown(result: typeof shown): boolean {
  return result?.about === shown?.about && result?.moves === shown?.moves;
}

function followRun(): void {
  const result = finishedRun();
  // A start that fails goes back to the run before it, so that run's choices are kept until another is there.
  if (useExplore.getState().loading || isShown(result)) return;
  shown = result;
  useClusters.setState(EMPTY, true);
  useExplore.setState({ selected: undefined });
  if (result) void load();
}

/** Makes a change, unless the result has been replaced, or a later change of its kind begun, before it is ready. */
async function update(change: () => Promise<Partial<Clusters>>, kind?: keyof typeof turns): Promise<boolean> {
  const [result, turn] = [shown, kind && ++turns[kind]];
  const current = () => shown === result && turn === (kind && turns[kind]);
  try {
    const changes = await change();
    if (current()) useClusters.setState(changes);
    return current();
  } catch (problem) {
    const overtaken = problem instanceof Error && problem.name === "AbortError";
    if (current() && !overtaken) useClusters.setState({ failure: messageOf(problem) });
    return false;
  }
}

async function load(): Promise<void> {
  if (!(await update(async () => ({ overview: await askClusters("overview") })))) return;
  inheritNaming();
  await describe();
  const timer = setInterval(
    () => void update(async () => ({ mapProgress: await askClusters("mapProgress") })),
    PROGRESS_MILLISECONDS,
  );
  await update(async () => ({ xy: await askClusters("places") }));
  clearInterval(timer);
}

async function describe(): Promise<void> {
  const { overview } = useClusters.getState();
  if (!overview) return;
  await update(async () => {
    const description = await askClusters("describe", useStore.getState().naming);
    const { description: before, columns, colorBy = overview.leading.cluster } = useClusters.getState();
    // What was picked as a cluster or a cell may be something else after a merge.
    const regrouped = before?.clusters.length !== description.clusters.length;
    // A cluster that was switched on may have been merged away, or have gone before the stream's end.
    const { shownClusters } = useExplore.getState();
    const kept = shownClusters.filter((one) => description.clusters.some(({ cluster }) => cluster === one));
    if (kept.length < shownClusters.length) useExplore.setState({ shownClusters: kept });
    return {
      description,
      colorBy,
      columns: before ? columns : openingColumns(overview, description),
      ...(regrouped && { picked: undefined, shownLevels: [] }),
    };
  }, "description");
}

function openingColumns({ fields, leading }: Overview, { profile, clusters }: Description): number[] {
  const all = [...fields.keys()];
  const others = all.filter((field) => fields[field].role !== "feature").slice(0, MOST_COLUMNS / 2);
  const distinctive =
    profile.kind === "columns" ? profile.rows : clusters.flatMap(({ traits }) => traits.slice(0, 2));
  const own = all.length <= MOST_COLUMNS ? all : [...others, ...distinctive.map(({ field }) => field)];
  const columns = [leading.row, leading.id, leading.cluster, leading.confidence, leading.class, ...own];
  return [...new Set(columns.filter((field) => field !== undefined))].slice(0, MOST_COLUMNS);
}

function followChoices(now: Clusters, before: Clusters): void {
  const { overview, description, colorBy } = now;
  if (!overview || !description || colorBy === undefined) return;
  const changed = (...names: (keyof Clusters)[]) => names.some((name) => now[name] !== before[name]);
  if (changed("description", "colorBy"))
    void update(async () => ({ coloring: await coloringOf(overview, description, colorBy) }), "coloring");
  if (changed("description", "picked", "shownLevels", "search", "filters", "sort")) void findRows(now);
  if (!changed("description", "focus", "columns")) return;
  const { focus, columns } = now;
  const near = async () =>
    focus === undefined ? undefined : askClusters("neighbours", focus, NEIGHBOURS, columns);
  void update(async () => ({ neighbours: await near() }), "neighbours");
}

async function coloringOf(overview: Overview, description: Description, field: number): Promise<Coloring> {
  const { leading, labels, classes, fields } = overview;
  if (field === leading.cluster) return byCluster(description, labels);
  if (field === leading.class && classes) return byClass(classes, description);
  const values = await askClusters("values", field);
  return "codes" in values ? byCategory(fields[field].name, values) : byNumber(fields[field].name, values);
}

/** The selection is what was picked, less what the legend, the search and the filters hold back. */
async function findRows({
  overview,
  picked,
  shownLevels,
  coloring,
  search,
  filters,
  sort,
  columns,
}: Clusters): Promise<void> {
  const { shownClusters } = useExplore.getState();
  let within = picked?.mask;
  const narrow = (holds: (row: number) => boolean) => {
    const before = within;
    within = new Uint8Array(overview?.labels.length ?? 0).map((_, row) =>
      Number(before?.[row] !== 0 && holds(row)),
    );
  };
  if (coloring && shownLevels.length) narrow((row) => shownLevels.includes(coloring.levelOf[row]));
  const clusterOf = clusterOfRow();
  if (shownClusters.length) narrow((row) => shownClusters.includes(clusterOf(row)));
  let selected: Uint8Array | undefined;
  const find = async () => {
    const { mask, ...found } = await askClusters("find", {
      within,
      search,
      searched: columns,
      filters,
      sort,
    });
    selected = mask;
    return { found };
  };
  if (await update(find, "rows")) useExplore.setState({ selected });
}
