import type { Overview } from "../../../session/clusters/service.ts";
import { Button } from "../../kit/Button.tsx";
import { focusRow } from "../selection.ts";
import { useClusters } from "../state.ts";
import { columnWidth, RowCells, rowName, useClusterStyle } from "./cells.tsx";
import { PictureTile } from "./PictureTile.tsx";

const IN_TABLE = 5;

/** The row that is held, and the samples most like it. */
export function Neighbours({ overview }: { overview: Overview }) {
  const held = useClusters((state) => state.focus !== undefined);
  const near = useClusters((state) => state.neighbours);
  const styleOf = useClusterStyle(overview);
  if (!held) return null;
  if (!near) return <p className="help">Looking for its nearest neighbours…</p>;
  const widths = [92, ...near.fields.map((field) => columnWidth(overview, field))];
  return (
    <section className="neighbours" aria-label="Nearest neighbours">
      <div className="card-head">
        <h3>{rowName(overview, near, 0)} and its nearest neighbours</h3>
        <Button variant="quiet" icon="close" label="Let go of the row" onClick={() => focusRow()} />
      </div>
      {near.pictures ? (
        <div className="picture-strip" role="listbox" aria-label="Neighbours" tabIndex={0}>
          {Array.from(near.rows, (row, i) => (
            <PictureTile key={row} overview={overview} rows={near} index={i} />
          ))}
        </div>
      ) : (
        <div className="row-scroller" role="group" aria-label="Neighbours" tabIndex={0}>
          <table className="row-grid" style={{ width: widths.reduce((all, width) => all + width) }}>
            <thead>
              <tr>
                {[
                  { name: "Distance", numeric: true },
                  ...near.fields.map((field) => overview.fields[field]),
                ].map(({ name, numeric }, j) => (
                  <th
                    key={j}
                    scope="col"
                    className={numeric ? "number" : undefined}
                    style={{ width: widths[j] }}
                  >
                    {name}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {Array.from(near.rows.subarray(0, 1 + IN_TABLE), (row, i) => (
                <tr
                  key={row}
                  className={i ? undefined : "held"}
                  style={styleOf(row)}
                  onClick={() => focusRow(row)}
                >
                  <td className="number">{i ? near.distances[i].toFixed(3) : "itself"}</td>
                  <RowCells overview={overview} rows={near} index={i} />
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}
