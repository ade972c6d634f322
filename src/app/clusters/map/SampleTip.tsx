import { useCallback } from "react";
import type { Overview } from "../../../session/clusters/service.ts";
import { askClusters } from "../../explore/client.ts";
import { Picture } from "../Picture.tsx";
import { cellText, rowName } from "../rows/cells.tsx";
import { useClusters } from "../state.ts";
import { useAnswer } from "../use-answer.ts";

const MOST_LINES = 10;

interface Props {
  overview: Overview;
  row: number;
  /** The sample's pixel, in a map of this size. */
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A sample's picture and its row, beside its dot on the side that has more room. */
export function SampleTip({ overview, row, x, y, width, height }: Props) {
  const columns = useClusters((state) => state.columns);
  const colorBy = useClusters((state) => state.colorBy);
  const ask = useCallback(() => {
    const fields = columns.filter((field, j) => j < MOST_LINES || field === colorBy);
    return askClusters("rows", Int32Array.of(row), fields);
  }, [row, columns, colorBy]);
  const sample = useAnswer(ask);
  if (!sample) return null;
  const { leading, fields } = overview;
  const translate = `${x > width / 2 ? "calc(-100% - 14px)" : "14px"} ${(-100 * y) / height}%`;
  return (
    <div className="sample-tip" style={{ left: x, top: y, translate }} role="status">
      {sample.pictures && <Picture pictures={sample.pictures} index={0} />}
      <strong>{rowName(overview, sample, 0)}</strong>
      <dl>
        {sample.fields.map(
          (field, j) =>
            field !== leading.row &&
            field !== leading.id && (
              <div key={field}>
                <dt>{fields[field].name}</dt>
                <dd>{cellText(overview, field, sample.cells[0][j]).slice(0, 60)}</dd>
              </div>
            ),
        )}
      </dl>
    </div>
  );
}
