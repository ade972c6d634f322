// prettier-ignore
const DEPARTURES = [
  ["Codes to labels", "The paper does not say how codes become clusters.",
    "We cluster one of the two graphs above, on a bounded store of samples. With the graph of similar codes, plain ridge codes do as well: ℓ0 buys sparsity there, not accuracy."],
  ["ADMM’s σ", "The paper gives no value, and proves convergence only for a large one.",
    "We take σ = 3(1 + λ2), which is faster and sparser but has no such proof, and start from the ridge solution. The guaranteed σ is an option."],
  ["CCP’s step", "As printed, it divides by zero when an atom sits on a sample, as all do at the start.",
    "We leave such pairs out and shorten the step, so that the energy never rises. On a stream the atoms are then scaled to unit length."],
  ["The distance δ", "The paper gives no value.",
    "Unless you set it, δ is the distance that leaves a tenth of the samples outside."],
  ["Updates", "The paper has OENSC and OENSC-S.",
    "We have both and add OENSC-B, the default, because OENSC-S drifts toward the distant samples of a steady stream."],
  ["Features and refinement", "The paper clusters by the codes alone.",
    "Our “best” recipe can add picture features and fit a subspace to each cluster. On digits, these steps bring the gain, not the codes. The “paper” recipe leaves them out; both were tuned with true labels."],
];

export function DeparturesChapter() {
  return (
    <>
      <p>
        The model, its ADMM and the support-point dictionary are the paper’s. To make them run we had to fill
        some gaps, and we added a few steps of our own, so results here can differ from the published ones.
      </p>
      <dl className="departures">
        {DEPARTURES.map(([topic, paper, here]) => (
          <div key={topic}>
            <dt>{topic}</dt>
            <dd>{paper}</dd>
            <dd>{here}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}
