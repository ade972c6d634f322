import { grouped } from "../../../data/wording.ts";
import { levelColors, type Coloring } from "../../../figures/clusters/coloring.ts";
import { useTheme } from "../../theme.ts";
import { useClusters } from "../state.ts";

/** Pressing entries narrows the selection to their samples. */
export function Legend({ coloring }: { coloring: Coloring }) {
  const shown = useClusters((state) => state.shownLevels);
  const colors = levelColors(coloring, useTheme());
  const toggle = (level: number) =>
    useClusters.setState({
      shownLevels: shown.includes(level) ? shown.filter((one) => one !== level) : [...shown, level],
    });
  return (
    <div className="map-legend" role="group" aria-label="Legend">
      {coloring.levels.map(({ name, count }, level) => (
        <button
          key={level}
          type="button"
          className="chip"
          aria-pressed={shown.includes(level)}
          title={`Show only these ${grouped(count)}`}
          onClick={() => toggle(level)}
        >
          <i style={{ background: colors[level] }} />
          {name.slice(0, 40) || "(empty)"}
        </button>
      ))}
    </div>
  );
}
