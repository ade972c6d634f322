import { useId, useRef } from "react";
import { numberFilter } from "../../../session/clusters/row-filter.ts";
import type { Overview } from "../../../session/clusters/service.ts";
import { useSize } from "../../kit/use-size.ts";
import { Picture } from "../Picture.tsx";
import { focusRow } from "../selection.ts";
import { useClusters } from "../state.ts";
import { columnWidth, RowCells, useClusterStyle } from "./cells.tsx";
import { useRows } from "./use-rows.ts";

const LINE_HEIGHT = 28;
const HEAD_HEIGHT = 60;

export function RowGrid({ overview, pictures }: { overview: Overview; pictures: boolean }) {
  const columns = useClusters((state) => state.columns);
  const focus = useClusters((state) => state.focus);
  const scroller = useRef<HTMLDivElement>(null);
  const { height } = useSize(scroller);
  const visibleLines = Math.max(1, Math.floor((height - HEAD_HEIGHT) / LINE_HEIGHT));
  const { page, count, travel, onKeyDown } = useRows(scroller, columns, {
    across: 1,
    visibleLines,
    lineHeight: LINE_HEIGHT,
  });
  const styleOf = useClusterStyle(overview);
  const id = useId();
  const fields = page?.fields ?? columns;
  const widths = [...(pictures ? [40] : []), ...fields.map((field) => columnWidth(overview, field))];
  return (
    <div ref={scroller} className="row-scroller rows">
      <div style={{ height }}>
        <div style={{ height: height + travel }}>
          <table
            className="row-grid"
            style={{ width: widths.reduce((all, width) => all + width) }}
            role="grid"
            tabIndex={0}
            aria-label="Rows"
            aria-rowcount={count + 2}
            aria-activedescendant={page?.rows.includes(focus ?? -1) ? `${id}-${focus}` : undefined}
            onKeyDown={onKeyDown}
          >
            <colgroup>
              {widths.map((width, j) => (
                <col key={j} style={{ width }} />
              ))}
            </colgroup>
            <thead>
              <tr aria-rowindex={1}>
                {pictures && <td />}
                {fields.map((field) => (
                  <Heading key={field} field={field} {...overview.fields[field]} />
                ))}
              </tr>
              <tr aria-rowindex={2}>
                {pictures && <td />}
                {fields.map((field) => (
                  <Filter key={field} field={field} {...overview.fields[field]} />
                ))}
              </tr>
            </thead>
            <tbody>
              {page &&
                Array.from(page.rows, (row, i) => (
                  <tr
                    key={i}
                    id={`${id}-${row}`}
                    style={styleOf(row)}
                    aria-rowindex={page.start + i + 3}
                    aria-selected={row === focus}
                    onClick={() => focusRow(row === focus ? undefined : row)}
                  >
                    {page.pictures && (
                      <td>
                        <Picture pictures={page.pictures} index={i} />
                      </td>
                    )}
                    <RowCells overview={overview} rows={page} index={i} />
                  </tr>
                ))}
            </tbody>
          </table>
        </div>
      </div>
    </div>
  );
}

interface ColumnProps {
  field: number;
  name: string;
  numeric: boolean;
}

function Heading({ field, name, numeric }: ColumnProps) {
  const sort = useClusters((state) => (state.sort?.field === field ? state.sort : undefined));
  const next = sort?.descending ? undefined : { field, descending: sort !== undefined };
  return (
    <th
      scope="col"
      className={numeric ? "number" : undefined}
      aria-sort={sort && (sort.descending ? "descending" : "ascending")}
    >
      <button type="button" title={`Sort by ${name}`} onClick={() => useClusters.setState({ sort: next })}>
        {name}
      </button>
    </th>
  );
}

function Filter({ field, name, numeric }: ColumnProps) {
  const text = useClusters((state) => state.filters[field] ?? "");
  return (
    <td>
      <input
        type="text"
        aria-label={`Filter ${name}`}
        aria-invalid={numeric && text.trim() !== "" && !numberFilter(text)}
        placeholder="filter"
        title={numeric ? "Such as > 100, 10..20, 5 or !0" : "Such as north, =north or !north"}
        value={text}
        onChange={({ target }) =>
          useClusters.setState(({ filters }) => ({ filters: { ...filters, [field]: target.value } }))
        }
      />
    </td>
  );
}
