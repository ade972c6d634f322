import { lazy, type ComponentType } from "react";
import Explore from "./explore/Explore.tsx";

interface Tab {
  /** Its name in links. */
  id: string;
  label: string;
  /** Loaded when first shown, but for the opening tab: React holds a fallback for 300 ms, however quick the load. */
  Page: ComponentType;
}

export const TABS: readonly Tab[] = [
  { id: "explore", label: "Explore", Page: Explore },
  { id: "compare", label: "Compare", Page: lazy(() => import("./compare/Compare.tsx")) },
  { id: "studies", label: "Studies", Page: lazy(() => import("./studies/Studies.tsx")) },
  { id: "method", label: "Method", Page: lazy(() => import("./method/Method.tsx")) },
];
