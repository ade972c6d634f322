import { clusterPhrase } from "../../session/clusters/naming.ts";
import { askClusters, select } from "../explore/client.ts";
import { useExplore } from "../explore/state.ts";
import { useStore } from "../store.ts";
import { useClusters, type Picked } from "./state.ts";

/** Selects the rows that pass the test. */
export function pick(what: Omit<Picked, "mask">, holds: (row: number) => boolean): void {
  const mask = new Uint8Array(useClusters.getState().overview?.labels.length ?? 0);
  for (let row = 0; row < mask.length; row++) if (holds(row)) mask[row] = 1;
  useClusters.setState({ picked: { ...what, mask }, shownLevels: [] });
  useExplore.setState({ shownClusters: [] });
}

export function clusterOfRow(): (row: number) => number {
  const { labels = [] } = useClusters.getState().overview ?? {};
  const { merges } = useStore.getState().naming;
  return (row) => merges[labels[row]] ?? labels[row];
}

/** A second time lets go of it. */
export function pickCluster(cluster: number): void {
  if (useClusters.getState().picked?.cluster === cluster) return useClusters.setState({ picked: undefined });
  const clusterOf = clusterOfRow();
  pick({ label: "", cluster }, (row) => clusterOf(row) === cluster);
}

export function pickCells(cells: [row: number, column: number][], label?: string): void {
  const { description, overview } = useClusters.getState();
  if (!description?.confusion || !overview?.classes) return;
  const { classes, clusters } = description.confusion;
  const { codes } = overview.classes;
  const clusterOf = clusterOfRow();
  const [[i, j]] = cells;
  pick(
    {
      label:
        label ??
        `Class ${classes[i].name} in ${clusterPhrase(useStore.getState().naming.names, clusters[j])}`,
      cells: cells.map(([down, across]) => down * clusters.length + across),
    },
    (row) =>
      cells.some(
        ([down, across]) => codes[row] === classes[down].index && clusterOf(row) === clusters[across],
      ),
  );
}

/** Colours the map by a field, and gives the field a column in the table. */
export function colorBy(field: number): void {
  useClusters.setState(({ columns, shownLevels, overview }) => {
    const leading = Object.values(overview?.leading ?? {}).filter((one) => one !== undefined).length;
    return {
      colorBy: field,
      shownLevels: shownLevels.length ? [] : shownLevels,
      columns: columns.includes(field) ? columns : columns.toSpliced(leading, 0, field),
    };
  });
}

/** Holds one row, here and in the Model view's inspector. */
export function focusRow(row?: number): void {
  useClusters.setState({ focus: row });
  if (row === undefined) return select();
  askClusters("positionOf", row).then(
    (index) => useClusters.getState().focus === row && select({ kind: "sample", index }),
    // The run has been replaced, and the row with it.
    () => {},
  );
}

/** Takes over the sample that the Model view holds. */
export function focusFromModel(): void {
  const { selection, positions, ownRows } = useExplore.getState().scene ?? {};
  const at = selection?.kind === "sample" ? positions?.indexOf(selection.index) : undefined;
  useClusters.setState({ focus: at === undefined ? undefined : ownRows?.[at] });
}
