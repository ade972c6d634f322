import { useState, type KeyboardEvent } from "react";
import { grouped } from "../../data/wording.ts";
import type { Description } from "../../session/clusters/describe.ts";
import { merged } from "../../session/clusters/naming.ts";
import { Button } from "../kit/Button.tsx";
import { Card } from "../kit/Card.tsx";
import { ClusterCard } from "./ClusterCard.tsx";
import { editNaming } from "./naming-history.ts";

const FIRST_CARDS = 40;

export function ClusterCards({ description }: { description: Description }) {
  const { clusters, drawn, samples } = description;
  const [all, setAll] = useState(false);
  const [merging, setMerging] = useState<number>();
  const source = clusters.find(({ cluster }) => cluster === merging);
  function merge(into: number) {
    setMerging(!source ? into : undefined);
    if (source) editNaming((naming) => merged(naming, source.cluster, into));
  }
  function onKeyDown(event: KeyboardEvent) {
    if (event.key !== "Escape" || !source) return;
    event.preventDefault();
    setMerging(undefined);
  }
  return (
    <Card title="Clusters" className="cluster-cards">
      <ul onKeyDown={onKeyDown}>
        {description.kind === "counts" && (
          <li className="help">
            Each cluster’s markers, with their mean counts. The bars show how many of its samples have the
            marker, and how many of the others. Click one to see it on the map.
          </li>
        )}
        {clusters.slice(0, all ? undefined : FIRST_CARDS).map((summary, place) => (
          <ClusterCard
            key={summary.cluster}
            {...{ description, summary, place }}
            merging={source}
            onMerge={() => merge(summary.cluster)}
          />
        ))}
        {!all && clusters.length > FIRST_CARDS && (
          <li>
            <Button onClick={() => setAll(true)}>Show all {clusters.length} clusters</Button>
          </li>
        )}
        {drawn < samples && description.kind !== "pictures" && (
          <li className="help">The means rest on a draw of {grouped(drawn)} samples. The sizes are exact.</li>
        )}
      </ul>
    </Card>
  );
}
