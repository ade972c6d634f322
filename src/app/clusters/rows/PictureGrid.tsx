import { useId, useRef } from "react";
import type { Overview } from "../../../session/clusters/service.ts";
import { useSize } from "../../kit/use-size.ts";
import { useClusters } from "../state.ts";
import { PictureTile } from "./PictureTile.tsx";
import { useRows } from "./use-rows.ts";

const TILE = { width: 56, height: 72 };

export function PictureGrid({ overview }: { overview: Overview }) {
  const columns = useClusters((state) => state.columns);
  const focus = useClusters((state) => state.focus);
  const scroller = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(scroller);
  const across = Math.max(1, Math.floor(width / TILE.width));
  const { page, travel, onKeyDown } = useRows(scroller, columns, {
    across,
    visibleLines: Math.max(1, Math.floor(height / TILE.height)),
    lineHeight: TILE.height,
  });
  const id = useId();
  return (
    <div ref={scroller} className="row-scroller pictures">
      <div style={{ height }}>
        <div style={{ height: height + travel }}>
          <div
            className="picture-grid"
            style={{ height, gridTemplateColumns: `repeat(${across}, 1fr)` }}
            role="listbox"
            tabIndex={0}
            aria-label="Pictures"
            aria-activedescendant={page?.rows.includes(focus ?? -1) ? `${id}-${focus}` : undefined}
            onKeyDown={onKeyDown}
          >
            {page &&
              Array.from(page.rows, (row, i) => (
                <PictureTile key={i} id={`${id}-${row}`} overview={overview} rows={page} index={i} />
              ))}
          </div>
        </div>
      </div>
    </div>
  );
}
