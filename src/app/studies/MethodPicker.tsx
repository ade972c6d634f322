import { METHODS, type Method } from "../../run/methods.ts";
import { METHOD_IDS, type MethodId } from "../../run/settings.ts";
import { useStore, type StudyId } from "../store.ts";
import { DESIGNS } from "./state.ts";

const FAMILIES: Record<Method["family"], string> = {
  ours: "Support points",
  online: "Other online methods",
  batch: "Batch methods",
};

/** Nothing, for a study that does not set methods side by side. */
export function MethodPicker({ id }: { id: StudyId }) {
  const picked = useStore((state) => state.studyOptions[id]?.methods) ?? DESIGNS[id].methods;
  const setStudyOptions = useStore((state) => state.setStudyOptions);
  if (!picked) return null;
  const toggle = (method: MethodId) =>
    setStudyOptions(id, {
      methods: METHOD_IDS.filter((other) => picked.includes(other) !== (other === method)),
    });
  return Object.entries(FAMILIES).map(([family, title]) => (
    <fieldset key={family} className="method-family">
      <legend>{title}</legend>
      {METHOD_IDS.filter((method) => METHODS[method].family === family).map((method) => (
        <label key={method} className="check" title={METHODS[method].summary}>
          <input
            type="checkbox"
            checked={picked.includes(method)}
            disabled={picked.length === 1 && picked[0] === method}
            onChange={() => toggle(method)}
          />
          {METHODS[method].name}
        </label>
      ))}
    </fieldset>
  ));
}
