import { percent, rounded, traitValues, type Trait } from "../../session/clusters/traits.ts";
import { colorBy } from "./selection.ts";

const [WIDTH, HEIGHT] = [72, 20];

/** One way in which a cluster differs, in words and as a small picture of the cluster against all samples. */
export function TraitLine({ trait }: { trait: Trait }) {
  const { field, name, level, effect, histogram, present } = trait;
  const [own, all] = traitValues(trait);
  const shares = present
    ? [present.own, present.others]
    : level !== undefined && [trait.value, trait.overall];
  const help = present
    ? `Found in ${percent(present.own)} of this cluster and ${percent(present.others)} of the rest.`
    : histogram &&
      `This cluster over all samples, from ${rounded(histogram.low)} to ${rounded(histogram.high)}.`;
  return (
    <button
      type="button"
      className="trait"
      title={`${help ?? ""} Click to colour the map by ${name}.`.trim()}
      onClick={() => colorBy(field)}
    >
      <span className="trait-sign" aria-hidden="true">
        {effect > 0 ? "▲" : "▼"}
      </span>
      <span className="trait-text">
        {name} <strong>{level === undefined ? own : `${own} ${level}`}</strong>{" "}
        <span>against {all} overall</span>
      </span>
      <svg width={WIDTH} height={HEIGHT} aria-hidden="true">
        {histogram ? <Histogram {...histogram} /> : shares && <Shares own={shares[0]} all={shares[1]} />}
      </svg>
    </button>
  );
}

function Histogram({ own, all }: { own: number[]; all: number[] }) {
  const outline = (shares: number[]) => {
    const tallest = Math.max(...shares);
    const steps = shares.map((share) => `V${HEIGHT * (1 - share / tallest)}h${WIDTH / shares.length}`);
    return `M0 ${HEIGHT}${steps.join("")}V${HEIGHT}Z`;
  };
  return (
    <>
      <path className="all" d={outline(all)} />
      <path className="own" d={outline(own)} />
    </>
  );
}

function Shares({ own, all }: { own: number; all: number }) {
  return (
    <>
      <rect className="track" y={3} width={WIDTH} height={14} />
      <rect className="own" y={3} width={WIDTH * own} height={8} />
      <rect className="all" y={12} width={WIDTH * all} height={5} />
    </>
  );
}
