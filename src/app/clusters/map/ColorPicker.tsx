import { useId, useState } from "react";
import type { Overview } from "../../../session/clusters/service.ts";
import { Select } from "../../kit/Select.tsx";
import { colorBy } from "../selection.ts";
import { useClusters } from "../state.ts";

const SUGGESTIONS = 20;

/** Offers the table's columns. In a file with more, any other is found by its name. */
export function ColorPicker({ overview: { fields, leading } }: { overview: Overview }) {
  const columns = useClusters((state) => state.columns);
  const chosen = useClusters((state) => state.colorBy);
  const [typed, setTyped] = useState("");
  const id = useId();
  const offered = [...columns.filter((field) => field !== leading.row && field !== leading.id), leading.row];
  const nameOf = (field: number) =>
    field === leading.class ? "True class" : fields[field].name.slice(0, 40);
  const holding = typed ? fields.filter(({ name }) => name.toLowerCase().includes(typed.toLowerCase())) : [];
  const suggested = holding.sort((a, b) => a.name.length - b.name.length).slice(0, SUGGESTIONS);
  function choose(field = suggested[0]) {
    if (!field) return;
    colorBy(fields.indexOf(field));
    setTyped("");
  }
  return (
    <>
      <Select
        inline
        label="Colour by"
        value={String(chosen)}
        choices={offered.map((field) => ({ value: String(field), label: nameOf(field) }))}
        onChange={(field) => colorBy(Number(field))}
      />
      {columns.length < fields.length && (
        <>
          <input
            type="text"
            className="find-column"
            list={id}
            aria-label="Find a column to colour by"
            aria-invalid={typed !== "" && suggested.length === 0}
            placeholder="Find a column"
            value={typed}
            onChange={({ target: { value }, nativeEvent }) => {
              // A suggestion that is clicked replaces the text; one that is typed out may be the start of a longer name.
              const clicked =
                !(nativeEvent instanceof InputEvent) || nativeEvent.inputType === "insertReplacementText";
              const field = clicked && fields.find(({ name }) => name === value);
              if (field) choose(field);
              else setTyped(value);
            }}
            onKeyDown={({ key }) => key === "Enter" && choose()}
          />
          <datalist id={id}>
            {suggested.map(({ name }, i) => (
              <option key={i} value={name} />
            ))}
          </datalist>
        </>
      )}
    </>
  );
}
