import type { Source } from "../data/source.ts";
import { currentLink, openLink } from "./address.ts";
import { useStore, viewOf, type Setup } from "./store.ts";

// Each tab, view, study and data set that is visited is an entry in the browser's history. Settings only rewrite the
// present entry. Entries that were reached from each other by tabs and views alone form a group, within which Back and
// Forward leave the run and its settings alone. Between groups they open the entry's link.

type State = ReturnType<typeof useStore.getState>;

interface Entry extends Pick<State, "tab" | "view" | "study"> {
  group: number;
}

/** Browsers refuse a page that rewrites its address too often. */
const WRITE_MILLISECONDS = 350;

/** Random, since the entries from before a reload are still there. */
let group = Math.random();
/** A link cannot hold the user's files, so each group's data is kept here. */
const sources = new Map<number, Source>();
const setups = new WeakSet<Setup>();

function write(method: "pushState" | "replaceState", state: State): void {
  const { tab, view, study, source } = state;
  const [entry, hash] = [{ group, tab, view, study } satisfies Entry, `#${currentLink(state)}`];
  sources.set(group, source);
  if (
    method === "pushState" ||
    hash !== location.hash ||
    JSON.stringify(entry) !== JSON.stringify(history.state)
  )
    history[method](entry, "", hash);
}

function isSamePlace(a: State, b: State): boolean {
  return a.tab === b.tab && viewOf(a) === viewOf(b) && a.study === b.study && a.source === b.source;
}

/** Opens what the address names, and keeps the address and the history in step with the store from then on. */
export async function followHistory(tabs: readonly string[]): Promise<void> {
  /** The store as the present entry has it, or is about to. */
  let recorded = useStore.getState();
  let arriving = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function rewrite() {
    timer = undefined;
    if (!arriving) write("replaceState", recorded);
  }

  function record() {
    const [before, now] = [recorded, useStore.getState()];
    if (arriving || now === before) return;
    // Data that could not be run hands back the setup from before it, and deserves no entry.
    const givenUp = now.setup !== before.setup && setups.has(now.setup);
    setups.add(now.setup);
    recorded = now;
    if (givenUp || isSamePlace(before, now)) return void (timer ??= setTimeout(rewrite, WRITE_MILLISECONDS));
    write("replaceState", before);
    if (now.setup !== before.setup) group = Math.random();
    write("pushState", now);
  }

  async function arrive() {
    const entry = history.state as Entry | null;
    arriving++;
    if (entry?.group === group) {
      const { tab, view, study } = entry;
      useStore.setState({ tab, view, study });
    } else {
      group = entry?.group ?? Math.random();
      if (location.hash.length > 1) await openLink(location.hash.slice(1), tabs, sources.get(group));
    }
    arriving--;
    recorded = useStore.getState();
    setups.add(recorded.setup);
    rewrite();
  }

  await arrive();
  addEventListener("popstate", () => void arrive());
  // One action may set the store several times, and is still one step.
  useStore.subscribe(() => queueMicrotask(record));
}
