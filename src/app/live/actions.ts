import type { LiveSource } from "../../data/live/live.ts";
import { accept } from "../data/opening.ts";
import { aim, askHost } from "../explore/client.ts";
import { messageOf } from "../kit/Message.tsx";
import { useStore } from "../store.ts";

/** The one way to a typed address: only a click comes here. */
export function connect(source: LiveSource): void {
  useStore.setState({ tab: "explore", connecting: undefined });
  useStore.getState().setSource(source);
}

/** A new connection with the same settings. */
export function connectAgain(): void {
  const { source, overrides, begin } = useStore.getState();
  begin({ source: { ...source }, overrides, moves: [] });
}

/** The run takes the rows that wait, and then labels the rows kept. */
export function disconnect(): void {
  askHost((host) => host.disconnect()).catch(() => {});
  aim("play");
}

export async function openKeptRows(): Promise<void> {
  const { overrides, notify } = useStore.getState();
  try {
    await accept(await askHost((host) => host.takeLiveTable()), overrides);
  } catch (problem) {
    notify("error", messageOf(problem));
  }
}

// In Explore the next run ends the connection. In another tab none starts, and it would stay open unseen.
useStore.subscribe((now, before) => {
  if (before.source.kind === "live" && now.source !== before.source && now.tab !== "explore") disconnect();
});
