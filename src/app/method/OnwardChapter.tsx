import type { BUILTIN_IDS } from "../../data/source.ts";
import type { Overrides } from "../../run/settings.ts";
import { OPENING, useStore } from "../store.ts";

interface Example {
  title: string;
  text: string;
  data: (typeof BUILTIN_IDS)[number];
  overrides: Overrides;
}

const EXAMPLES: Example[] = [
  {
    title: "Watch new subspaces arrive",
    text: "Distant samples gather, the atoms move, and a new block appears.",
    data: "subspaces",
    overrides: OPENING.overrides,
  },
  {
    title: "Freeze the dictionary",
    text: "The same stream under plain OENSC. Watch the accuracy fall.",
    data: "subspaces",
    overrides: { ...OPENING.overrides, method: "oensc" },
  },
  {
    title: "Let the subspaces drift",
    text: "They turn slowly, and OENSC-S follows them.",
    data: "subspaces",
    overrides: { scenario: "rotating", method: "oensc-s" },
  },
  {
    title: "Cluster handwritten digits",
    text: "10,000 MNIST digits, with a picture for every atom.",
    data: "mnist-10k",
    overrides: {},
  },
];

function open({ data, overrides }: Example): void {
  const { begin, setTab } = useStore.getState();
  begin({ source: { kind: "builtin", id: data }, overrides, moves: [] });
  setTab("explore");
}

export function OnwardChapter() {
  return (
    <>
      <p>Each of these starts a new run in Explore, where the same sliders act on a live stream.</p>
      <div className="examples">
        {EXAMPLES.map((example) => (
          <button key={example.title} type="button" className="card" onClick={() => open(example)}>
            <strong>{example.title}</strong>
            {example.text}
          </button>
        ))}
      </div>
    </>
  );
}
