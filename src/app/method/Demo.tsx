import { useMemo, type ComponentProps, type ReactNode } from "react";
import { FigureCard } from "../kit/FigureCard.tsx";

interface Props {
  name: string;
  busy: boolean;
  caption: ReactNode;
  children: ReactNode;
}

/** Figures and their controls on one card, with a caption. */
export function Demo({ name, busy, caption, children }: Props) {
  return (
    <figure className="demo card" aria-label={name} aria-busy={busy}>
      {children}
      <figcaption>{caption}</figcaption>
    </figure>
  );
}

/** A figure of a demo. `shape` is the class that gives it its height. */
export function Plot({
  shape,
  figure,
  ...card
}: ComponentProps<typeof FigureCard> & { shape: "main" | "two" | "three" | "small" }) {
  const wide = useMemo(
    () => (figure && shape === "three" ? { ...figure, narrowest: 600 } : figure),
    [figure, shape],
  );
  return (
    <div className={`plot ${shape}`}>
      <FigureCard placeholder="Computing…" figure={wide} {...card} />
    </div>
  );
}

export function Readings({ values }: { values: Record<string, ReactNode> }) {
  return (
    <dl className="readings">
      {Object.entries(values).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value ?? "–"}</dd>
        </div>
      ))}
    </dl>
  );
}

interface ChoicesProps<Name> {
  label: string;
  names: readonly Name[];
  isChosen(name: Name): boolean;
  onChoose(name: Name): void;
}

export function Choices<Name extends string>({ label, names, isChosen, onChoose }: ChoicesProps<Name>) {
  return (
    <div className="row choices" role="group" aria-label={label}>
      <span>{label}</span>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          className="chip"
          aria-pressed={isChosen(name)}
          onClick={() => onChoose(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

export function namesOf<Table extends object>(table: Table): (keyof Table)[] {
  return Object.keys(table) as (keyof Table)[];
}
