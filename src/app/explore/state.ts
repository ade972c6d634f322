import { create } from "zustand";
import type { Settings } from "../../run/settings.ts";
import type { About, CurvePoint, Loading, FigureData, Status, View } from "../../session/snapshot.ts";
import { currentLink } from "../address.ts";

export interface EarlierRun {
  /** Counts the runs on this data, from 1; a run opened from a file has none. */
  number?: number;
  settings?: Settings;
  points: CurvePoint[];
}

/** What Explore shows. It is filled from the worker's snapshots. */
interface Explore extends FigureData {
  about?: About;
  status?: Status;
  /** Set while a run is starting; the one before it stays on show. */
  loading?: Loading;
  /** Why nothing is running. */
  failure?: string;
  earlier: EarlierRun[];
  view: View;
  /** 1 for each of the run's samples that is selected in the Clusters view. */
  selected?: Uint8Array;
  /** The clusters that are switched on in the legends, which all views share; with none, all are. */
  shownClusters: number[];
}

export const useExplore = create<Explore>(() => ({
  earlier: [],
  shownClusters: [],
  view: { projection: "neighbours", gallery: false },
}));

/** Whether the run on show has a live source that has not ended. */
export function isSending({ status, loading, failure }: Explore): boolean {
  return status?.live !== undefined && status.live.state !== "ended" && !loading && !failure;
}

/** The settings in force: those the run started with, after the moves made so far. */
export function settingsNow({ settings }: About, status?: Status): Settings {
  const made = status?.moves.filter(({ at }) => at <= status.position) ?? [];
  return Object.assign({}, settings, ...made.map(({ values }) => values));
}

/** What an exported figure records of its run. */
export function metadata(): object {
  const { about, status } = useExplore.getState();
  return {
    link: `#${currentLink()}`,
    data: about?.name,
    position: status?.position,
    tunedWithLabels: about?.tunedWithLabels,
    settings: about && settingsNow(about, status),
  };
}
