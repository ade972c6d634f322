import type { Layout } from "../../data/layout.ts";
import type { Preview, PreviewColumn } from "../../data/preview.ts";
import { count } from "../../data/wording.ts";

interface Props {
  preview: Preview;
  /** What the user has left out, which may be ahead of the preview. */
  ignored?: string[];
  onChange(changes: Layout): void;
}

/** The first rows, with a box on each column to leave it out. The labels come first, so that they are in sight. */
export function PreviewTable({ preview, ignored = preview.chosen.ignore ?? [], onChange }: Props) {
  const columns = preview.columns.toSorted((a, b) => Number(b.role === "label") - Number(a.role === "label"));
  const hidden = preview.width - columns.length;
  const toggle = ({ number }: PreviewColumn, used: boolean) =>
    onChange({
      // Leaving a column out must not make another the labels.
      ...(preview.labelArrays.length === 0 && { label: preview.chosen.label }),
      ignore: [...ignored.filter((item) => item !== String(number)), ...(used ? [] : [String(number)])],
    });
  return (
    <div className="field">
      <div className="preview-table" tabIndex={0} role="group" aria-label="The first rows">
        <table className="table">
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column.number} scope="col" className={column.role}>
                  {column.role === "label" ? (
                    <>
                      {column.name ?? `column ${column.number}`} <span className="tag">labels</span>
                    </>
                  ) : (
                    <label className="check">
                      <input
                        type="checkbox"
                        checked={!ignored.includes(String(column.number))}
                        onChange={(event) => toggle(column, event.target.checked)}
                      />
                      {column.name ?? column.number}
                    </label>
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {columns[0].cells.map((_, row) => (
              <tr key={row}>
                {columns.map(({ number, role, cells }) => (
                  <td key={number} className={role}>
                    {cells[row]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="help">
        Untick a column to leave it out.
        {hidden > 0 && ` ${count(hidden, "column in the middle is", "columns in the middle are")} not shown.`}
      </p>
    </div>
  );
}
