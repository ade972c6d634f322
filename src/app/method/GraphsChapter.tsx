import { useMemo, useState } from "react";
import { ENGINE_OPTIONS } from "../../engine/options.ts";
import { graphFigure } from "../../figures/method/graphs.ts";
import { percent } from "../../figures/method/panels.ts";
import { OptionControl } from "../kit/OptionControl.tsx";
import { Demo, namesOf, Plot, Readings } from "./Demo.tsx";
import { GRAPHS } from "./lessons/scenes.ts";
import { useLesson } from "./use-lesson.ts";

export function GraphsChapter() {
  return (
    <>
      <p>
        That graph keeps only <em>which</em> atoms a sample uses. Where a subspace has fewer atoms than
        dimensions, its samples must borrow other subspaces’ atoms, and the blocks fade. But they borrow
        alike, with similar signs and sizes. So we can instead link each sample to the few whose{" "}
        <strong>whole codes are most similar</strong>, and cluster that graph.
      </p>
      <p>
        This needs full codes, and so a small λ1. On a stream the graph is built on a bounded store of
        samples, and every other sample takes the vote of its nearest codes. In Explore, choose it under
        Labels.
      </p>
      <GraphsDemo />
    </>
  );
}

const SLIDERS = {
  atoms: { ...ENGINE_OPTIONS.atoms, min: GRAPHS.subspaces, max: 120, slider: [10, 120] },
  neighbours: { ...ENGINE_OPTIONS.neighbours, max: 30 },
} as const;
const TITLES = { atoms: "Linked through shared atoms", codes: "Linked by similar codes" };

function GraphsDemo() {
  const [values, setValues] = useState(GRAPHS.start);
  const { result, busy } = useLesson("linkSamples", values);
  const figures = useMemo(
    () => namesOf(TITLES).map((graph) => result && graphFigure(TITLES[graph], result[graph])),
    [result],
  );
  return (
    <Demo
      name="Graphs"
      busy={busy}
      caption={`${GRAPHS.samples} noisy samples of ${GRAPHS.subspaces} subspaces, each with ${GRAPHS.subspaceDimension} of ${GRAPHS.ambient} dimensions. Both graphs are made of the same codes. Give the dictionary more atoms, and the first catches up. The true subspaces only sort the samples.`}
    >
      <div className="pair">
        {namesOf(TITLES).map((graph, i) => (
          <div key={graph} className="stack">
            <Plot
              shape="main"
              title={TITLES[graph]}
              figure={figures[i]}
              metadata={{ ...GRAPHS, ...values, graph }}
            />
            <Readings values={{ "Clustered correctly": result && percent(result[graph].accuracy) }} />
          </div>
        ))}
        {namesOf(SLIDERS).map((name) => (
          <OptionControl
            key={name}
            declaration={SLIDERS[name]}
            value={values[name]}
            onChange={(value) => setValues({ ...values, [name]: Number(value) })}
          />
        ))}
      </div>
    </Demo>
  );
}
