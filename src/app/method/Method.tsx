import { startTransition, useEffect, useState } from "react";
import { prefersReducedMotion } from "../theme.ts";
import { BlocksChapter } from "./BlocksChapter.tsx";
import { CodingChapter } from "./CodingChapter.tsx";
import { DeparturesChapter } from "./DeparturesChapter.tsx";
import { GraphsChapter } from "./GraphsChapter.tsx";
import { OnwardChapter } from "./OnwardChapter.tsx";
import { SpreadingChapter } from "./SpreadingChapter.tsx";
import { StreamChapter } from "./StreamChapter.tsx";
import { SubspacesChapter } from "./SubspacesChapter.tsx";
import "./method.css";

// Elements, not components: React skips an element it has already drawn when the next chapter is added.
const CHAPTERS = [
  {
    id: "subspaces",
    short: "Subspaces",
    title: "Clusters that are flat, not round",
    body: <SubspacesChapter />,
  },
  { id: "codes", short: "Codes", title: "Write each sample with a few atoms", body: <CodingChapter /> },
  {
    id: "blocks",
    short: "Blocks",
    title: "Codes form blocks, and blocks are clusters",
    body: <BlocksChapter />,
  },
  { id: "graphs", short: "Graphs", title: "With few atoms, compare whole codes", body: <GraphsChapter /> },
  { id: "atoms", short: "Atoms", title: "Choose atoms that stand for the data", body: <SpreadingChapter /> },
  { id: "changes", short: "Changes", title: "Notice when the stream changes", body: <StreamChapter /> },
  {
    id: "departures",
    short: "Departures",
    title: "Where we depart from the paper",
    body: <DeparturesChapter />,
  },
  { id: "onward", short: "Try it", title: "Now try it on a stream", body: <OnwardChapter /> },
];

/** The address's fragment holds the set-up, so the contents cannot be links to fragments. */
function goTo(id: string): void {
  const heading = document.getElementById(`method-${id}`);
  heading?.focus({ preventScroll: true });
  heading?.scrollIntoView({ behavior: prefersReducedMotion() ? "instant" : "smooth" });
}

export default function Method() {
  // One chapter a frame: laying out the whole article at once is a long task.
  const [shown, setShown] = useState(0);
  useEffect(() => {
    if (shown === CHAPTERS.length) return;
    const frame = requestAnimationFrame(() => startTransition(() => setShown(shown + 1)));
    return () => cancelAnimationFrame(frame);
  }, [shown]);

  return (
    <article className="method" aria-labelledby="method-title">
      <header>
        <h2 id="method-title">How to cluster a stream by its subspaces</h2>
        <p className="lede">
          The method in six minutes and six figures to play with. None is a recording: each is computed as you
          touch it, by the same engine that runs Explore.
        </p>
        <nav aria-label="Contents">
          {CHAPTERS.map(({ id, short }) => (
            <button key={id} type="button" onClick={() => goTo(id)}>
              {short}
            </button>
          ))}
        </nav>
      </header>
      {CHAPTERS.slice(0, shown).map(({ id, title, body }) => (
        <section key={id} className="chapter">
          <h2 id={`method-${id}`} tabIndex={-1}>
            {title}
          </h2>
          {body}
        </section>
      ))}
      {shown === CHAPTERS.length && <Credit />}
    </article>
  );
}

function Credit() {
  return (
    <footer>
      <p>
        The method is by Wentao Qu, Lingchen Kong, Linglong Kong and Bei Jiang:{" "}
        <a href="https://arxiv.org/abs/2412.07335" target="_blank" rel="noreferrer">
          <cite>
            Fast Online ℓ<sub>0</sub> Elastic Net Subspace Clustering via A Novel Dictionary Update Strategy
          </cite>
        </a>{" "}
        (arXiv:2412.07335). Support points are due to Mak and Joseph (2018). This explanation and its
        implementation are independent of the authors.
      </p>
    </footer>
  );
}
