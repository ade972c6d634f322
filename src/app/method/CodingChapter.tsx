import { useMemo, useState } from "react";
import { ENGINE_OPTIONS } from "../../engine/options.ts";
import { formatNumber } from "../../figures/parts/axes.ts";
import { atomsUsed, sampleFigure, thresholdFigure } from "../../figures/method/coding.ts";
import { lift, type Vector } from "../../figures/method/sphere.ts";
import { FigureView } from "../kit/FigureView.tsx";
import { OptionControl } from "../kit/OptionControl.tsx";
import { Choices, Demo, namesOf, Plot, Readings } from "./Demo.tsx";
import { Equation, Formula } from "./Formula.tsx";
import { CODING } from "./lessons/scenes.ts";
import { Player, usePlayback } from "./Player.tsx";
import { SampleHandle } from "./SampleHandle.tsx";
import { useLesson } from "./use-lesson.ts";

const tex = String.raw;

export function CodingChapter() {
  return (
    <>
      <p>
        Scale a sample <Formula tex="z" /> to unit length, and put the atoms in the columns of{" "}
        <Formula tex="D" />. The sample’s <em>code</em> <Formula tex="x" /> holds one weight for each atom,
        chosen to balance three aims:
      </p>
      <Equation
        parts={[
          [tex`\min_x\; \tfrac12 \lVert z - Dx \rVert^2`, "rebuild the sample"],
          [tex`{}+ \lambda_1 \lVert x \rVert_0`, "with few atoms"],
          [tex`{}+ \tfrac{\lambda_2}{2} \lVert x \rVert^2`, "and small weights"],
        ]}
      />
      <p>
        The two penalties together are the ℓ<sub>0</sub> elastic net. The first counts non-zero weights, so it
        has no slope to follow. ADMM, the alternating direction method of multipliers, keeps two copies of the
        code instead: <Formula tex="x" /> fits the sample, <Formula tex="y" /> is sparse, and a running total{" "}
        <Formula tex="u" /> of their difference pushes them to agree, with a strength{" "}
        <Formula tex={tex`\sigma`} />. Its first step is a <strong>hard threshold</strong>: a weight is kept
        whole or set to zero.
      </p>
      <Equation
        parts={[
          [tex`y \gets \mathcal{H}_{\sqrt{2\lambda_1/\sigma}}\,(x + u/\sigma)`, "1. drop the small weights"],
          [
            tex`x \gets \bigl(D^\top\! D + (\lambda_2 + \sigma) I\bigr)^{-1} (D^\top\! z - u + \sigma y)`,
            "2. fit again, staying near y",
          ],
          [tex`u \gets u + \sigma\,(x - y)`, "3. add up the disagreement"],
        ]}
      />
      <CodingDemo />
    </>
  );
}

const LAMBDA1 = { ...ENGINE_OPTIONS.lambda1, max: 1, slider: [1e-3, 0.3] } as const;

function placed(name: keyof typeof CODING.places): Vector {
  const [x, y] = CODING.places[name];
  return lift(x, y);
}

function CodingDemo() {
  const [input, setInput] = useState<{ sample: Vector; lambda1: number }>({
    sample: placed("On plane A"),
    lambda1: CODING.lambda1,
  });
  const { result, busy } = useLesson("traceSample", input);
  const playback = usePlayback((result?.steps.length ?? 1) - 1, 320);
  const { at, last } = playback;
  const sphere = useMemo(() => result && sampleFigure(result, at), [result, at]);
  const bars = useMemo(() => result && thresholdFigure(result, at), [result, at]);
  const step = result?.steps[at];
  const used = result && step ? atomsUsed(result, step.y) : [];
  const state =
    result && step && (step.error <= result.tolerance ? "settled" : at < last ? "moving" : "gave up");
  const metadata = { ...input, lambda2: CODING.lambda2, iteration: at + 1 };

  function change(values: Partial<typeof input>) {
    setInput({ ...input, ...values });
    playback.seek(Infinity);
  }

  return (
    <Demo
      name="Coding"
      busy={busy}
      caption={
        <>
          With three features, unit-length samples lie on a sphere and a plane shows as an arc. Filled atoms
          are in the code; a dashed link is a negative weight. At the opening λ1, a sample on one plane, well
          away from the crossing, keeps only that plane’s atoms. At the crossing it belongs to both, and uses
          both. ADMM starts with weight on every atom, and stops once x and y agree and hardly move: a
          stopping error below 0.001, or else after 100 iterations. Here λ2 = {CODING.lambda2}.
        </>
      }
    >
      <div className="pair">
        <Plot
          shape="main"
          title="A sample and its atoms"
          caption="Drag the ringed sample, or use the arrow keys on it."
          figure={sphere}
          metadata={metadata}
        >
          <SampleHandle sample={input.sample} onMove={(sample) => change({ sample })}>
            {sphere && <FigureView figure={sphere} />}
          </SampleHandle>
        </Plot>
        <Plot
          shape="main"
          title="The code at the threshold"
          caption="A weight inside the grey band becomes zero."
          figure={bars}
          metadata={metadata}
        />
      </div>
      <Player
        playback={playback}
        label="ADMM iteration"
        text={`iteration ${at + 1} of ${last + 1}`}
        autoplay={!!result}
      />
      <div className="pair">
        <div className="stack">
          <Choices
            label="Put the sample"
            names={namesOf(CODING.places)}
            isChosen={(name) => String(placed(name)) === String(input.sample)}
            onChoose={(name) => change({ sample: placed(name) })}
          />
          <OptionControl
            declaration={LAMBDA1}
            value={input.lambda1}
            onChange={(value) => change({ lambda1: Number(value) })}
          />
        </div>
        <Readings
          values={{
            "Atoms of plane A": used[0],
            "Atoms of plane B": used[1],
            "Stopping error": step && formatNumber(step.error),
            ADMM: state,
          }}
        />
      </div>
    </Demo>
  );
}
