import { tableToLatex } from "../../studies/latex-table.ts";
import type { ResultTable } from "../../studies/report.ts";
import { shownCells, tableToCsv } from "../../studies/table-formats.ts";
import { Button } from "../kit/Button.tsx";
import { Card } from "../kit/Card.tsx";
import { Icon } from "../kit/Icon.tsx";
import { download } from "../kit/download.ts";

/** `about` says what the table was measured on, for the LaTeX caption. */
export function TableCard({ table, about }: { table: ResultTable; about: string }) {
  const { name, title, caption, corner, columns, rows } = table;
  const cells = shownCells(table);
  const own = columns.filter(({ published }) => !published).length;
  const filled = cells.some((row) => row.slice(0, own).some(Boolean));
  const deviates = cells.some((row) => row.some((cell) => cell?.sd));
  const classOf = (j: number) => (j === own ? "published first" : j > own ? "published" : undefined);
  const exports = (
    <div className="exports">
      <Icon name="download" />
      <Button
        variant="quiet"
        label="Export CSV"
        disabled={!filled}
        onClick={() => download(`${name}.csv`, tableToCsv(table), "text/csv")}
      >
        CSV
      </Button>
      <Button
        variant="quiet"
        label="Export LaTeX"
        disabled={!filled}
        onClick={() => download(`${name}.tex`, tableToLatex(table, about), "application/x-tex")}
      >
        LaTeX
      </Button>
    </div>
  );
  return (
    <Card title={title} className="table-card" tools={exports}>
      <p className="help">
        {caption}
        {deviates && " Mean ± standard deviation over the seeds."}
      </p>
      <div className="table-scroll" role="group" aria-label={`${title}, table`} tabIndex={0}>
        <table className="table study-table">
          <thead>
            {own < columns.length && (
              <tr className="origins">
                <td />
                <th colSpan={own}>Measured here</th>
                <th colSpan={columns.length - own} className={classOf(own)}>
                  Published
                </th>
              </tr>
            )}
            <tr>
              <th scope="col">{corner}</th>
              {columns.map(({ label }, j) => (
                <th key={j} scope="col" className={classOf(j)}>
                  {label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ label }, i) => (
              <tr key={i}>
                <th scope="row">{label}</th>
                {cells[i].map((cell, j) => (
                  <td key={j} className={classOf(j)}>
                    {cell?.best ? (
                      <strong>{cell.mean}</strong>
                    ) : (
                      (cell?.mean ?? <span className="missing">–</span>)
                    )}
                    {cell?.sd && <span className="sd"> ± {cell.sd}</span>}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
