import type { CSSProperties } from "react";
import { clusterColor } from "../../../figures/theme.ts";
import type { Cell } from "../../../session/clusters/fields.ts";
import { shownNumber } from "../../../session/clusters/row-filter.ts";
import type { Overview, Rows } from "../../../session/clusters/service.ts";
import { useStore } from "../../store.ts";

export function cellText({ leading }: Overview, field: number, cell: Cell): string {
  if (typeof cell !== "number") return cell ?? "";
  return field === leading.confidence ? cell.toFixed(2) : String(shownNumber(cell));
}

/** "Row 17", with its id if it has one. `fields` must hold the leading ones. */
export function rowName({ leading }: Overview, { fields, cells }: Rows, i: number): string {
  const [row, id] = [leading.row, leading.id].map((field = -1) => cells[i][fields.indexOf(field)]);
  return id === undefined || id === null ? `Row ${row}` : `Row ${row}, ${id}`;
}

/** Sets `--cluster` to the colour of a row's cluster. */
export function useClusterStyle({ labels }: Overview): (row: number) => CSSProperties {
  const merges = useStore((state) => state.naming.merges);
  return (row) => ({ "--cluster": clusterColor(merges[labels[row]] ?? labels[row]) }) as CSSProperties;
}

/** Fixed widths, or the columns would shift as the rows scroll by. */
export function columnWidth({ fields, leading }: Overview, field: number): number {
  const { name, numeric } = fields[field];
  const least =
    field === leading.row
      ? 72
      : field === leading.cluster
        ? 150
        : field === leading.id
          ? 150
          : numeric
            ? 88
            : 104;
  return Math.max(least, Math.min(200, 34 + 7 * name.length));
}

export function RowCells({ overview, rows, index }: { overview: Overview; rows: Rows; index: number }) {
  return rows.fields.map((field, j) => {
    const text = cellText(overview, field, rows.cells[index][j]);
    const kind =
      field === overview.leading.cluster
        ? "cluster-cell"
        : overview.fields[field].numeric
          ? "number"
          : undefined;
    return (
      <td key={field} className={kind} title={text.length > 12 ? text.slice(0, 500) : undefined}>
        {text.slice(0, 200)}
      </td>
    );
  });
}
