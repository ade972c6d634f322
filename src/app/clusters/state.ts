import { create } from "zustand";
import type { Coloring } from "../../figures/clusters/coloring.ts";
import type { Description } from "../../session/clusters/describe.ts";
import type { Naming } from "../../session/clusters/naming.ts";
import type { RowQuery } from "../../session/clusters/row-table.ts";
import type { Answer, Found, Overview } from "../../session/clusters/service.ts";
import { useExplore } from "../explore/state.ts";

/** Samples chosen by a card, the lasso or the confusion matrix. */
export interface Picked {
  label: string;
  mask: Uint8Array;
  cluster?: number;
  /** The confusion matrix's targets. */
  cells?: number[];
}

/** What the Clusters view shows of one result. It outlives the view, so that a look at the model loses nothing. */
export interface Clusters extends Pick<RowQuery, "search" | "filters" | "sort"> {
  overview?: Overview;
  description?: Description;
  xy?: Float32Array;
  mapProgress: number;
  failure?: string;
  /** The field that colours the map, and the colouring once it has been read. */
  colorBy?: number;
  coloring?: Coloring;
  /** The legend's entries that are switched on, under a colouring other than by cluster; with none, all are. */
  shownLevels: number[];
  picked?: Picked;
  /** The table's columns. */
  columns: number[];
  /** A new object for each answer to the query, as its rows may differ though their count does not. */
  found?: Found;
  /** The one row whose neighbours are shown. */
  focus?: number;
  neighbours?: Answer<"neighbours">;
  undo: Naming[];
  redo: Naming[];
}

export const EMPTY: Clusters = {
  mapProgress: 0,
  shownLevels: [],
  columns: [],
  search: "",
  filters: {},
  undo: [],
  redo: [],
};

export const useClusters = create<Clusters>(() => EMPTY);

/** From any view. */
export function clearSelection(): void {
  useExplore.setState({ shownClusters: [], selected: undefined });
  useClusters.setState({ picked: undefined, shownLevels: [], search: "", filters: {} });
}
