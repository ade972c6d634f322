import { useState } from "react";
import { count, grouped } from "../../../data/wording.ts";
import type { Overview } from "../../../session/clusters/service.ts";
import { Card } from "../../kit/Card.tsx";
import { Segments } from "../../kit/Segments.tsx";
import { prefersReducedMotion } from "../../theme.ts";
import { useClusters } from "../state.ts";
import { Neighbours } from "./Neighbours.tsx";
import { PictureGrid } from "./PictureGrid.tsx";
import { RowGrid } from "./RowGrid.tsx";

const ID = "rows-card";
const FORMS = [
  { value: "pictures", label: "Pictures" },
  { value: "table", label: "Table" },
] as const;

export function revealRows(): void {
  document
    .getElementById(ID)
    ?.scrollIntoView({ block: "nearest", behavior: prefersReducedMotion() ? "auto" : "smooth" });
}

export function RowsCard({ overview, pictures }: { overview: Overview; pictures: boolean }) {
  const search = useClusters((state) => state.search);
  const found = useClusters((state) => state.found?.count);
  const shownColumns = useClusters((state) => state.columns.length);
  const [form, setForm] = useState<(typeof FORMS)[number]["value"]>("pictures");
  const samples = overview.labels.length;
  const hidden = overview.fields.length - shownColumns;
  const tools = (
    <>
      {pictures && <Segments label="Show as" value={form} choices={FORMS} onChange={setForm} />}
      <input
        type="text"
        role="searchbox"
        aria-label="Search the rows"
        placeholder="Search"
        value={search}
        onChange={({ target }) => useClusters.setState({ search: target.value })}
      />
    </>
  );
  return (
    <Card id={ID} title="Rows" className="rows-card" tools={tools}>
      <p className="help">
        {found === 0
          ? "No row passes"
          : found === undefined || found === samples
            ? count(samples, "row")
            : `${grouped(found)} of ${count(samples, "row")}`}
        . Click one to see its nearest neighbours.
        {hidden > 0 && ` ${count(hidden, "more column")} can be added by colouring the map by them.`}
      </p>
      {pictures && form === "pictures" ? (
        <PictureGrid overview={overview} />
      ) : (
        <RowGrid overview={overview} pictures={pictures} />
      )}
      <Neighbours overview={overview} />
    </Card>
  );
}
