import { useMemo, useState } from "react";
import type { NumberDeclaration } from "../../engine/declaration.ts";
import { ENGINE_OPTIONS } from "../../engine/options.ts";
import { formatNumber } from "../../figures/parts/axes.ts";
import { distantCountFigure, distantFigure, SHOWN_SAMPLES } from "../../figures/method/distant-samples.ts";
import { OptionControl } from "../kit/OptionControl.tsx";
import { Choices, Demo, namesOf, Plot } from "./Demo.tsx";
import { Equation, Formula } from "./Formula.tsx";
import { STREAM } from "./lessons/scenes.ts";
import { Player, usePlayback } from "./Player.tsx";
import { useLesson } from "./use-lesson.ts";

export function StreamChapter() {
  return (
    <>
      <p>
        A dictionary made at the start knows nothing of a subspace that appears later. The warning sign is a
        sample far from every atom, a <strong>distant sample</strong> (the paper calls it an outlier; here
        that word is kept for rare, unusual samples):
      </p>
      <Equation parts={[[String.raw`\min_i\, \lVert z - d_i \rVert \ge \delta`]]} />
      <p>
        Distant samples are counted until there are <Formula tex="mm" /> of them, as the paper calls this
        number. What happens then is all that sets the three methods apart.
      </p>
      <dl className="rules">
        <div>
          <dt>OENSC</dt>
          <dd>Nothing. The first dictionary stays for good.</dd>
        </div>
        <div>
          <dt>OENSC-S</dt>
          <dd>
            CCP runs on the old atoms and those distant samples. It reacts fast, but to mere noise as well.
          </dd>
        </div>
        <div>
          <dt>OENSC-B, ours</dt>
          <dd>
            Only if they came in a burst, CCP runs on them, on recent samples and on a random draw of the
            past.
          </dd>
        </div>
      </dl>
      <StreamDemo />
    </>
  );
}

const { group, kind, label, help } = ENGINE_OPTIONS.delta;
const DELTA: NumberDeclaration = {
  group,
  kind,
  label,
  help,
  default: STREAM.delta,
  min: 0,
  max: 1,
  slider: [0, 0.7],
};
const SAMPLES_A_STEP = 10;
const MOMENTS = {
  "Before the third plane": STREAM.arrival,
  "Just after": STREAM.arrival + 3 * STREAM.period,
  "The end": STREAM.samples,
};

function StreamDemo() {
  const [input, setInput] = useState({ delta: STREAM.delta });
  const { result, busy } = useLesson("followStream", input);
  const playback = usePlayback(STREAM.samples / SAMPLES_A_STEP, 60);
  const seen = playback.at * SAMPLES_A_STEP;
  const spheres = useMemo(() => result && distantFigure(result, seen), [result, seen]);
  const counts = useMemo(() => result && distantCountFigure(result, seen), [result, seen]);
  const metadata = { ...STREAM, ...input, seen };

  return (
    <Demo
      name="Distant samples"
      busy={busy}
      caption={`The latest ${SHOWN_SAMPLES} samples against each rule’s ${STREAM.atoms} atoms of the moment, with mm = ${STREAM.period}. A third plane appears after ${STREAM.arrival} samples. At the opening δ of ${STREAM.delta}, OENSC never covers it, OENSC-S updates even before there is anything new, and OENSC-B waits for the burst. Make δ small and nearly everything is distant; make it large and the new plane goes unnoticed. Support points need not sit on samples, so one may stand in the empty middle.`}
    >
      <Plot shape="three" title="Three rules on one stream" figure={spheres} metadata={metadata} />
      <Player
        playback={playback}
        label="Samples seen"
        text={`${formatNumber(seen)} samples`}
        autoplay={!!result}
      />
      <div className="pair">
        <div className="stack">
          <OptionControl
            declaration={DELTA}
            value={input.delta}
            onChange={(value) => setInput({ delta: Number(value) })}
          />
          <Choices
            label="Go to"
            names={namesOf(MOMENTS)}
            isChosen={(name) => MOMENTS[name] === seen}
            onChoose={(name) => playback.seek(MOMENTS[name] / SAMPLES_A_STEP)}
          />
        </div>
        <Plot shape="small" title="Distant samples so far" figure={counts} metadata={metadata} />
      </div>
    </Demo>
  );
}
