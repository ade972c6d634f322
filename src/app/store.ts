import { create } from "zustand";
import type { Source } from "../data/source.ts";
import type { Value } from "../engine/declaration.ts";
import type { Tone } from "./kit/Message.tsx";

type Overrides = Partial<Record<string, Value>>;

/** What all tabs share: the data and the settings that the user chose. */
interface Store {
  tab: string;
  source: Source;
  /** Only what the user set; the rest comes from the preset or the defaults. */
  overrides: Overrides;
  notices: { tone: Tone; text: string }[];
  setTab(tab: string): void;
  /** Chooses other data. Settings suit one data set, so all but the method and seed are dropped. */
  setSource(source: Source, overrides?: Overrides): void;
  /** Merges settings; one given as undefined goes back to its preset. */
  setOverrides(changes: Overrides): void;
  /** Shows Explore with exactly these settings. */
  openInExplore(overrides: Overrides): void;
  notify(tone: Tone, text: string): void;
  dismiss(text: string): void;
}

const INFO_MILLISECONDS = 5000;
const MAX_NOTICES = 3;

function defined(overrides: Overrides): Overrides {
  return Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
}

export const useStore = create<Store>((set, get) => ({
  tab: "explore",
  source: { kind: "builtin", id: "subspaces" },
  overrides: {},
  notices: [],
  setTab: (tab) => set({ tab }),
  setSource(source, overrides) {
    const { method, seed } = get().overrides;
    set({ source, overrides: defined({ method, seed, ...overrides }) });
  },
  setOverrides: (changes) => set({ overrides: defined({ ...get().overrides, ...changes }) }),
  openInExplore: (overrides) => set({ tab: "explore", overrides: defined(overrides) }),
  notify(tone, text) {
    get().dismiss(text);
    set({ notices: [...get().notices, { tone, text }].slice(-MAX_NOTICES) });
    if (tone === "info") setTimeout(() => get().dismiss(text), INFO_MILLISECONDS);
  },
  dismiss: (text) => set({ notices: get().notices.filter((notice) => notice.text !== text) }),
}));
