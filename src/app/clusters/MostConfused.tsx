import { count } from "../../data/wording.ts";
import type { Confusion } from "../../session/clusters/confusion.ts";
import { Button } from "../kit/Button.tsx";
import { revealRows } from "./rows/RowsCard.tsx";
import { pickCells } from "./selection.ts";

/** Names the two classes that are most often taken for each other, and shows those samples on a click. */
export function MostConfused({ confusion: { classes, mostConfused } }: { confusion: Confusion }) {
  if (!mostConfused) return null;
  const { cells, samples } = mostConfused;
  const pair = mostConfused.classes.map((i) => classes[i].name.slice(0, 24)).join(" and ");
  function show() {
    pickCells(cells, `Classes ${pair}, confused`);
    revealRows();
  }
  return (
    <Button variant="quiet" className="in-text" onClick={show}>
      Most confused: classes {pair} ({count(samples, "sample")})
    </Button>
  );
}
