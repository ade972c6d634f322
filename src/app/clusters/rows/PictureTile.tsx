import type { Overview, Rows } from "../../../session/clusters/service.ts";
import { Picture } from "../Picture.tsx";
import { focusRow } from "../selection.ts";
import { useClusters } from "../state.ts";
import { rowName, useClusterStyle } from "./cells.tsx";

/** One option of a list box: a row's picture over its cluster's colour and its true class. */
export function PictureTile({
  overview,
  rows,
  index,
  id,
}: {
  overview: Overview;
  rows: Rows;
  index: number;
  id?: string;
}) {
  const row = rows.rows[index];
  const held = useClusters((state) => state.focus === row);
  const { leading } = overview;
  const [cluster, own] = [leading.cluster, leading.class].map(
    (field = -1) => rows.cells[index][rows.fields.indexOf(field)],
  );
  const label = `${rowName(overview, rows, index)}: ${cluster}${own === undefined ? "" : `, class ${own}`}`;
  return (
    <div
      id={id}
      className="picture-tile"
      style={useClusterStyle(overview)(row)}
      role="option"
      aria-selected={held}
      aria-label={label}
      title={label}
      onClick={() => focusRow(held ? undefined : row)}
    >
      {rows.pictures && <Picture pictures={rows.pictures} index={index} />}
      <span>{own}</span>
    </div>
  );
}
