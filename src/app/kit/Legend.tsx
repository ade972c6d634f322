import type { ReactNode } from "react";

export interface Entry {
  value: number;
  name: string;
  /** What is written, where the name would take too much room. */
  short?: string;
  color: string;
  hint: string;
}

interface Props {
  entries: Entry[];
  /** The values that are switched on. */
  shown: readonly number[];
  onChange(shown: number[]): void;
  children?: ReactNode;
}

/** A legend whose entries can be pressed, to narrow the selection to their samples. */
export function Legend({ entries, shown, onChange, children }: Props) {
  return (
    <div className="legend-chips" role="group" aria-label="Legend">
      {entries.map(({ value, name, short, color, hint }) => (
        <button
          key={value}
          type="button"
          className="chip"
          aria-label={short && name}
          aria-pressed={shown.includes(value)}
          title={hint}
          onClick={() =>
            onChange(shown.includes(value) ? shown.filter((one) => one !== value) : [...shown, value])
          }
        >
          <i style={{ background: color }} />
          {short ?? (name.slice(0, 40) || "(empty)")}
        </button>
      ))}
      {children}
    </div>
  );
}
