import { useMemo, useState } from "react";
import { ENGINE_OPTIONS } from "../../engine/options.ts";
import { blocksFigure, piecesFigure } from "../../figures/method/blocks.ts";
import { percent } from "../../figures/method/panels.ts";
import { OptionControl } from "../kit/OptionControl.tsx";
import { Choices, Demo, namesOf, Plot, Readings } from "./Demo.tsx";
import { BLOCKS, PENALTIES } from "./lessons/scenes.ts";
import { useLesson } from "./use-lesson.ts";

export function BlocksChapter() {
  return (
    <>
      <p>
        Set many codes side by side. If every sample uses only atoms of its own subspace, the weights form{" "}
        <strong>blocks along the diagonal</strong>. Read as a graph that links samples to atoms, they fall
        into one piece for each subspace, and spectral clustering finds those pieces.
      </p>
      <p>
        With noise, the two penalties decide how well this goes. λ1 clears the links between blocks; λ2 shares
        weight among similar atoms, which holds each block together. Either can be overdone.
      </p>
      <BlocksDemo />
    </>
  );
}

type Penalties = (typeof PENALTIES)["Sharp"];

const EXPLANATIONS: Record<keyof typeof PENALTIES, string> = {
  Sharp:
    "Nearly all weight lies inside the blocks, and each holds together: four eigenvalues near zero, then a gap.",
  Fragmented:
    "Too high a λ1 leaves a code an atom or two. The blocks are clean, but break into more than four pieces.",
  Blurred:
    "With a huge λ2 and no λ1, a weight says only how similar sample and atom are, and the blocks run together.",
  Noisy:
    "With neither penalty, every code uses every atom to rebuild its own noise, and the blocks are gone.",
};

const SLIDERS = {
  lambda1: { ...ENGINE_OPTIONS.lambda1, slider: [1e-4, 0.2] },
  lambda2: { ...ENGINE_OPTIONS.lambda2, slider: [0.01, 100] },
} as const;

function BlocksDemo() {
  const [penalties, setPenalties] = useState<Penalties>(PENALTIES.Sharp);
  const { result, busy } = useLesson("codeBlocks", penalties);
  const codes = useMemo(() => result && blocksFigure(result), [result]);
  const pieces = useMemo(() => result && piecesFigure(result), [result]);
  const preset = namesOf(PENALTIES).find(
    (name) => PENALTIES[name].lambda1 === penalties.lambda1 && PENALTIES[name].lambda2 === penalties.lambda2,
  );
  const metadata = { ...BLOCKS, ...penalties };
  const empty = result?.empty
    ? `${result.empty} of ${BLOCKS.samples} codes are empty; each of these samples is linked to its nearest atom instead.`
    : "Each piece of the graph has an eigenvalue near zero. Four such, then a gap, is what to aim for.";

  return (
    <Demo
      name="Blocks"
      busy={busy}
      caption={`${BLOCKS.samples} noisy samples of four planes in ${BLOCKS.ambient} dimensions, coded with ${BLOCKS.atoms} atoms. The true planes sort the rows and columns, align their signs and give the outlines; the clustering never sees them, and is only told to find four clusters. The colour scale follows the weights.`}
    >
      <div className="pair uneven">
        <Plot shape="main" title="All codes side by side" figure={codes} metadata={metadata} />
        <div className="stack">
          <Choices
            label="Try"
            names={namesOf(PENALTIES)}
            isChosen={(name) => name === preset}
            onChoose={(name) => setPenalties(PENALTIES[name])}
          />
          {namesOf(SLIDERS).map((name) => (
            <OptionControl
              key={name}
              declaration={SLIDERS[name]}
              value={penalties[name]}
              onChange={(value) => setPenalties({ ...penalties, [name]: Number(value) })}
            />
          ))}
          <p className="verdict" role="status">
            {preset ? EXPLANATIONS[preset] : empty}
          </p>
        </div>
        <Plot shape="small" title="The graph’s spectrum" figure={pieces} metadata={metadata} />
        <Readings
          values={{
            "Clustered correctly": result && percent(result.accuracy),
            "Weight inside blocks": result?.inside === undefined ? undefined : percent(result.inside),
            "Atoms in a code, on average": result?.nonZeros.toFixed(1),
            "Empty codes": result?.empty,
          }}
        />
      </div>
    </Demo>
  );
}
