import { useMemo, useState } from "react";
import { ENGINE_OPTIONS } from "../../engine/options.ts";
import { energyFigure, spreadingFigure } from "../../figures/method/spreading.ts";
import { Button } from "../kit/Button.tsx";
import { OptionControl } from "../kit/OptionControl.tsx";
import { Choices, Demo, Plot } from "./Demo.tsx";
import { Equation, Formula } from "./Formula.tsx";
import { CLOUDS, SPREADING } from "./lessons/scenes.ts";
import { Player, usePlayback } from "./Player.tsx";
import { useLesson } from "./use-lesson.ts";

const tex = String.raw;

export function SpreadingChapter() {
  return (
    <>
      <p>
        Classic subspace clustering uses every sample as an atom, which no stream can afford. OENSC keeps only{" "}
        <Formula tex="m" /> <strong>support points</strong>: atoms <Formula tex="d_i" /> placed so that they
        are distributed as nearly as possible like the <Formula tex="n" /> samples <Formula tex="z_l" />.
      </p>
      <Equation
        parts={[
          [
            tex`\min_{d_1, \dots, d_m}\; \frac{2}{mn} \sum_{i,\,l} \lVert d_i - z_l \rVert`,
            "samples attract the atoms",
          ],
          [tex`{}- \frac{1}{m^2} \sum_{i,\,j} \lVert d_i - d_j \rVert`, "atoms repel each other"],
        ]}
      />
      <p>
        Up to a constant this is the <em>energy distance</em> between atoms and samples, which is zero only
        when their distributions agree. The convex–concave procedure, CCP, starts from random samples and
        lowers it by moving all atoms at once.
      </p>
      <SpreadingDemo />
    </>
  );
}

const ATOMS = { ...ENGINE_OPTIONS.atoms, min: 5, max: 80, slider: [5, 80] } as const;

function SpreadingDemo() {
  const [input, setInput] = useState({ cloud: CLOUDS[0] as (typeof CLOUDS)[number], atoms: 30, seed: 0 });
  const { result, busy } = useLesson("spreadAtoms", input);
  const playback = usePlayback(SPREADING.steps, 90);
  const { at, last } = playback;
  const clouds = useMemo(() => result && spreadingFigure(result, at), [result, at]);
  const energy = useMemo(() => result && energyFigure(result, at), [result, at]);
  const metadata = { ...input, step: at };
  const change = (values: Partial<typeof input>) => setInput({ ...input, ...values });

  return (
    <Demo
      name="Support points"
      busy={busy}
      caption={`One cloud of ${SPREADING.samples} samples, summarised three ways; a lower energy distance is a closer match. Random samples clump and leave holes. k-means, which minimises something else, gives sparse regions more than their share. Support points start as those same random samples, and the trails show how they spread.`}
    >
      <Plot shape="three" title="Three ways to choose atoms" figure={clouds} metadata={metadata} />
      <Player playback={playback} label="CCP step" text={`step ${at} of ${last}`} autoplay={!!result} />
      <div className="pair">
        <div className="stack">
          <Choices
            label="Cloud"
            names={CLOUDS}
            isChosen={(name) => name === input.cloud}
            onChoose={(cloud) => change({ cloud })}
          />
          <OptionControl
            declaration={ATOMS}
            value={input.atoms}
            onChange={(value) => change({ atoms: Number(value) })}
          />
          <div>
            <Button icon="restart" onClick={() => change({ seed: input.seed + 1 })}>
              Draw new samples
            </Button>
          </div>
        </div>
        <Plot shape="small" title="Energy distance by step" figure={energy} metadata={metadata} />
      </div>
    </Demo>
  );
}
