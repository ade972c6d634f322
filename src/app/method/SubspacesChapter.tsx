import { useMemo, useRef, useState, type CSSProperties } from "react";
import { unionFigure } from "../../figures/method/union.ts";
import { FigureView } from "../kit/FigureView.tsx";
import { Demo, Plot } from "./Demo.tsx";
import { UNION } from "./lessons/scenes.ts";
import { useLesson } from "./use-lesson.ts";

export function SubspacesChapter() {
  return (
    <>
      <p>
        Most clustering groups samples that lie close together. But photographs of one face under changing
        light can be far apart, pixel by pixel, and still be mixtures of the same few pictures. They lie near
        a <em>subspace</em>: a line, a plane or a higher flat through the origin.{" "}
        <strong>Subspace clustering finds which samples share one</strong>, without being told where the
        subspaces are.
      </p>
      <SubspacesDemo />
      <p>
        OENSC, online ℓ<sub>0</sub> elastic net subspace clustering, does this on a stream. It keeps a small{" "}
        <em>dictionary</em> of typical points, called <em>atoms</em>, writes each arriving sample as a mixture
        of a few of them, and groups the samples that use the same ones.
      </p>
    </>
  );
}

function SubspacesDemo() {
  const { result, busy } = useLesson("clusterUnion", undefined);
  const [degrees, setDegrees] = useState(20);
  const grabbed = useRef(0);
  const figure = useMemo(() => result && unionFigure(result, degrees), [result, degrees]);
  return (
    <Demo
      name="Subspaces"
      busy={busy}
      caption={`The same samples in three dimensions, coloured by the cluster that each method found. k-means cuts space into three compact parts, straight across the subspaces. OENSC follows each subspace through the origin, here with ${UNION.atoms} atoms and a penalty, λ1 = ${UNION.lambda1}, picked to suit these samples.`}
    >
      <Plot shape="two" title="A plane and two lines" figure={figure} metadata={UNION}>
        <div
          className="turntable"
          onPointerDown={(event) => {
            event.currentTarget.setPointerCapture(event.pointerId);
            grabbed.current = event.clientX / 2 - degrees;
          }}
          onPointerMove={(event) => {
            if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
            setDegrees(((Math.round(event.clientX / 2 - grabbed.current) % 360) + 360) % 360);
          }}
        >
          {figure && <FigureView figure={figure} />}
        </div>
      </Plot>
      <label className="player turn">
        Drag to turn
        <input
          type="range"
          max={360}
          step={5}
          value={degrees}
          style={{ "--filled": `${degrees / 3.6}%` } as CSSProperties}
          onChange={(event) => setDegrees(event.target.valueAsNumber)}
        />
      </label>
    </Demo>
  );
}
