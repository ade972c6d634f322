import { create } from "zustand";
import type { Source } from "../data/source.ts";
import { LIVE_OPTIONS } from "../engine/options.ts";
import type { Overrides } from "../run/settings.ts";
import { NO_NAMING, type Naming } from "../session/clusters/naming.ts";
import type { Speed } from "../session/playback/pace.ts";
import type { ViewId } from "../session/stored/link.ts";
import type { SavedRun } from "../session/stored/saved-run.ts";
import type { Move } from "../session/snapshot.ts";
import type { StudyOptions } from "../studies/plan.ts";
import type { StudyName } from "../studies/studies.ts";
import type { Tone } from "./kit/Message.tsx";

/** How Explore's run begins. A new object asks for a new run. */
export interface Setup {
  source: Source;
  overrides: Overrides;
  /** What the recipe settled: as a link recorded it, and then as the run started. */
  resolved?: Overrides;
  /** Slider moves to replay. */
  moves: Move[];
  naming?: Naming;
  saved?: SavedRun;
}

export type StudyId = StudyName | "compare";

/** What all tabs share: the data and the settings that the user chose. */
interface Store {
  tab: string;
  /** Explore's view, where the user chose one. `viewOf` gives the one on show. */
  view?: ViewId;
  source: Source;
  /** Only what the user set; the rest comes from the recipe or the defaults. */
  overrides: Overrides;
  setup: Setup;
  /** The slider moves since `setup`, by which it became `overrides`. */
  moves: Move[];
  /** The user's names and merges. They are for the clusters that `setup` and `moves` lead to, and go when those change. */
  naming: Naming;
  speed: Speed;
  /** The one shown in the Studies tab. */
  study: StudyName;
  studyOptions: Partial<Record<StudyId, StudyOptions>>;
  /** A link's settings, kept until the user opens the data that the link names. */
  awaited?: Omit<Setup, "source"> & { isFor(source: Source): boolean };
  /** Set while the user is asked for a live source's address. `linked` is the one that a link names. */
  connecting?: { linked?: string };
  notices: { tone: Tone; text: string }[];
  setTab(tab: string): void;
  begin(setup: Setup): void;
  /** Chooses other data. Settings suit one data set, so all but the method and seed are dropped. */
  setSource(source: Source, overrides?: Overrides): void;
  /** Merges settings; one given as undefined goes back to the recipe's value. */
  setOverrides(changes: Overrides): void;
  /** Shows Explore with exactly these settings. */
  openInExplore(overrides: Overrides): void;
  setStudyOptions(id: StudyId, changes: StudyOptions): void;
  notify(tone: Tone, text: string): void;
  dismiss(text: string): void;
}

const INFO_MILLISECONDS = 5000;
const MAX_NOTICES = 3;

/** The generated stream is left to find its own number of clusters, so that new ones can be seen to appear. */
const GENERATED: Overrides = { clusters: "auto" };
export const OPENING: Setup = {
  source: { kind: "builtin", id: "subspaces" },
  overrides: GENERATED,
  moves: [],
};

export function isGenerated(source: Source): boolean {
  return source.kind === "builtin" && source.id === "subspaces";
}

function isOwn(source: Source): boolean {
  return source.kind === "files" && !source.catalogue;
}

export function viewOf({ view, source }: Pick<Store, "view" | "source">): ViewId {
  const table = isOwn(source) || (source.kind === "builtin" && source.id === "customers");
  return view ?? (source.kind === "live" ? "stream" : table ? "clusters" : "model");
}

/** The Clusters view shows nothing before the end, so there "auto" does not pace the stream. A live source paces itself. */
export function speedOf(store: Pick<Store, "view" | "source" | "speed">): Speed {
  return store.speed === "auto" && (viewOf(store) === "clusters" || store.source.kind === "live")
    ? "max"
    : store.speed;
}

export function defined(overrides: Overrides): Overrides {
  return Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
}

export const useStore = create<Store>((set, get) => ({
  tab: "explore",
  ...OPENING,
  setup: OPENING,
  naming: NO_NAMING,
  speed: "auto",
  study: "methods",
  studyOptions: {},
  notices: [],
  setTab: (tab) => set({ tab }),
  begin(setup) {
    const { source, overrides, moves, naming = NO_NAMING } = setup;
    set({ setup, source, overrides, moves, naming });
  },
  setSource(source, given) {
    const { overrides, awaited, begin } = get();
    const { method, seed } = overrides;
    if (awaited?.isFor(source)) {
      set({ awaited: undefined });
      const { isFor: _isFor, ...setup } = awaited;
      return begin({ ...setup, source });
    }
    if (isOwn(source) || source.kind === "live") set({ view: undefined });
    begin({
      source,
      overrides: defined({ method, seed, ...(isGenerated(source) && GENERATED), ...given }),
      moves: [],
    });
  },
  setOverrides(changes) {
    const { tab, source, begin } = get();
    const overrides = defined({ ...get().overrides, ...changes });
    // The rate moves only the threshold, so the run goes on. The setup stays the same object, or it would start anew.
    if (Object.keys(changes).join() === "falseAlarms") {
      get().setup.overrides = defined({ ...get().setup.overrides, ...changes });
      return set({ overrides });
    }
    const isMove = Object.entries(changes).every(
      ([name, value]) => value !== undefined && LIVE_OPTIONS.some((live) => live === name),
    );
    if (isMove && tab === "explore") set({ overrides, naming: NO_NAMING });
    else begin({ source, overrides, moves: [] });
  },
  openInExplore(overrides) {
    get().begin({ source: get().source, overrides: defined(overrides), moves: [] });
    set({ tab: "explore" });
  },
  setStudyOptions: (id, changes) =>
    set(({ studyOptions }) => ({
      studyOptions: { ...studyOptions, [id]: { ...studyOptions[id], ...changes } },
    })),
  notify(tone, text) {
    get().dismiss(text);
    set({ notices: [...get().notices, { tone, text }].slice(-MAX_NOTICES) });
    if (tone === "info") setTimeout(() => get().dismiss(text), INFO_MILLISECONDS);
  },
  dismiss: (text) => set({ notices: get().notices.filter((notice) => notice.text !== text) }),
}));
