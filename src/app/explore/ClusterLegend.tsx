import { clustersIn } from "../../figures/explore/support-points.ts";
import { clusterColor } from "../../figures/theme.ts";
import { clusterName } from "../../session/clusters/naming.ts";
import type { Scene } from "../../session/snapshot.ts";
import { clearSelection } from "../clusters/state.ts";
import { Button } from "../kit/Button.tsx";
import { Legend } from "../kit/Legend.tsx";
import { useStore } from "../store.ts";
import { useExplore } from "./state.ts";

/** The clusters on display, and any that is switched on though it has left the display. */
export function ClusterLegend({ scene }: { scene: Scene }) {
  const shown = useExplore((state) => state.shownClusters);
  const naming = useStore((state) => state.naming);
  const entries = [...new Set([...clustersIn(scene), ...shown])].map((cluster, i) => ({
    value: cluster,
    name: clusterName(naming, cluster),
    short: i > 0 && !naming.names[cluster] ? String(cluster) : undefined,
    color: clusterColor(cluster),
    hint: "Show only its samples",
  }));
  return (
    <Legend
      entries={entries}
      shown={shown}
      onChange={(shownClusters) => useExplore.setState({ shownClusters })}
    >
      {scene.selected && (
        <Button variant="quiet" className="in-text" onClick={clearSelection}>
          Clear selection
        </Button>
      )}
    </Legend>
  );
}
