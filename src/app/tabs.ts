import { lazy, type ComponentType } from "react";

interface Tab {
  /** Its name in links. */
  id: string;
  label: string;
  /** Loaded when first shown. */
  Page: ComponentType;
}

export const TABS: readonly Tab[] = [
  { id: "explore", label: "Explore", Page: lazy(() => import("./explore/Explore.tsx")) },
  { id: "compare", label: "Compare", Page: lazy(() => import("./compare/Compare.tsx")) },
  { id: "studies", label: "Studies", Page: lazy(() => import("./studies/Studies.tsx")) },
  { id: "method", label: "Method", Page: lazy(() => import("./method/Method.tsx")) },
];
