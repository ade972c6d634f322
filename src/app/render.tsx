import { createRoot } from "react-dom/client";
import { App } from "./App.tsx";
import { follow } from "./explore/client.ts";
import { followHistory } from "./history.ts";
import { useStore } from "./store.ts";
import { TABS } from "./tabs.ts";
import { followSystemTheme } from "./theme.ts";

export async function render(root: HTMLElement): Promise<void> {
  followSystemTheme();
  await followHistory(TABS.map(({ id }) => id));
  // The worker fits the first dictionary while the page is laid out.
  if (useStore.getState().tab === "explore") follow();
  createRoot(root).render(<App />);
}
