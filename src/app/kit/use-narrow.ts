import { useSyncExternalStore } from "react";

/** The width at which the style sheets give up the sidebar. */
const narrow = matchMedia("(width < 860px)");

function subscribe(onChange: () => void): () => void {
  narrow.addEventListener("change", onChange);
  return () => narrow.removeEventListener("change", onChange);
}

/** Whether the page is a single column, as on a phone. */
export function useNarrow(): boolean {
  return useSyncExternalStore(subscribe, () => narrow.matches);
}
