import { useMemo } from "react";
import { mergedLabels } from "../../session/clusters/naming.ts";
import type { Detail, Scene } from "../../session/snapshot.ts";
import { useStore } from "../store.ts";
import { useExplore } from "./state.ts";

// The worker knows the clusters as the run found them. The user's names, merges and selection are added here.

export function useScene(): Scene | undefined {
  const scene = useExplore((state) => state.scene);
  const selectedRows = useExplore((state) => state.selected);
  const shown = useExplore((state) => state.shownClusters);
  const naming = useStore((state) => state.naming);
  return useMemo(() => {
    if (!scene) return undefined;
    const [labels, atomLabels] = [scene.labels, scene.atomLabels].map((own) => mergedLabels(naming, own));
    const isSelected = (row: number, i: number) =>
      selectedRows?.[row] !== 0 && (shown.length === 0 || shown.includes(labels[i]));
    const selected =
      selectedRows || shown.length > 0
        ? Uint8Array.from(scene.ownRows, (row, i) => Number(isSelected(row, i)))
        : undefined;
    return { ...scene, labels, atomLabels, names: naming.names, selected };
  }, [scene, selectedRows, shown, naming]);
}

export function useDetail(): Detail | undefined {
  const detail = useExplore((state) => state.detail);
  const { names, merges } = useStore((state) => state.naming);
  return useMemo(() => {
    const tiles = detail?.tiles.map((tile) => ({ ...tile, cluster: merges[tile.cluster] ?? tile.cluster }));
    return detail && tiles && { ...detail, tiles, names };
  }, [detail, names, merges]);
}
