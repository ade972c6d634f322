import { grouped } from "../../../data/wording.ts";
import { levelColors, type Coloring } from "../../../figures/clusters/coloring.ts";
import { useExplore } from "../../explore/state.ts";
import { Legend } from "../../kit/Legend.tsx";
import { useTheme } from "../../theme.ts";
import { useClusters } from "../state.ts";

/** Clusters that are switched on here are on in the Model view too, and stay on under another colouring. */
export function MapLegend({ coloring }: { coloring: Coloring }) {
  const shownLevels = useClusters((state) => state.shownLevels);
  const shownClusters = useExplore((state) => state.shownClusters);
  const colors = levelColors(coloring, useTheme());
  const entries = coloring.levels.map(({ name, count, cluster }, level) => ({
    value: cluster ?? level,
    name,
    color: colors[level],
    hint: `Show only these ${grouped(count)}`,
  }));
  return coloring.levels[0]?.cluster === undefined ? (
    <Legend
      entries={entries}
      shown={shownLevels}
      onChange={(shown) => useClusters.setState({ shownLevels: shown })}
    />
  ) : (
    <Legend
      entries={entries}
      shown={shownClusters}
      onChange={(shown) => useExplore.setState({ shownClusters: shown })}
    />
  );
}
