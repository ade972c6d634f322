import { lazy, type ComponentType } from "react";
import type { ViewId } from "../../session/stored/link.ts";
import { ModelView } from "./ModelView.tsx";

interface ExploreView {
  label: string;
  /** The question that it answers. */
  purpose: string;
  Page: ComponentType;
}

/** The views of one run. All but the opening one are loaded when first shown. */
export const VIEWS: Record<ViewId, ExploreView> = {
  model: { label: "Model", purpose: "How the method codes and labels the stream.", Page: ModelView },
  clusters: {
    label: "Clusters",
    purpose: "What the clusters are, and who is in them.",
    Page: lazy(() => import("../clusters/ClustersView.tsx")),
  },
  stream: {
    label: "Stream",
    purpose: "What is unusual, and when things changed.",
    Page: lazy(() => import("../stream/StreamView.tsx")),
  },
};
