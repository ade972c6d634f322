import { list } from "../../data/wording.ts";
import { recipesFor } from "../../run/resolve.ts";
import { SETTINGS, type Settings } from "../../run/settings.ts";
import type { Survey } from "../../studies/jobs/survey.ts";
import { DataPicker } from "../data/DataPicker.tsx";
import { Button } from "../kit/Button.tsx";
import { Select } from "../kit/Select.tsx";
import { RecipeControl } from "../RecipeControl.tsx";
import { isGenerated, useStore } from "../store.ts";
import { studied } from "./state.ts";

/** These have controls of their own here. */
const SHOWN = new Set(["recipe", "order", "scenario", "limit"]);

/** The data and the settings that a study starts from. They are Explore's too. */
export function SetupPanel({ survey }: { survey?: Survey }) {
  const source = useStore((state) => state.source);
  const overrides = studied(useStore((state) => state.overrides));
  const setOverrides = useStore((state) => state.setOverrides);
  const generated = isGenerated(source);
  const stream = generated ? "scenario" : "order";
  const offered = survey && recipesFor(survey, overrides);
  const recipe = offered?.find((name) => name === overrides.recipe) ?? survey?.settings.recipe;
  const isUsual = (name: keyof Settings) =>
    (name === "method" || name === "seed") && overrides[name] === SETTINGS[name].default;
  const others = (Object.keys(overrides) as (keyof Settings)[]).filter(
    (name) => !SHOWN.has(name) && !isUsual(name),
  );
  return (
    <>
      <DataPicker />
      <Select
        label={SETTINGS[stream].label}
        value={overrides[stream] ?? survey?.settings[stream] ?? SETTINGS[stream].default}
        choices={SETTINGS[stream].choices.map((value) => ({
          value,
          label: value,
          disabled: !generated && value === "arriving" && !survey?.classes,
        }))}
        onChange={(value) => setOverrides({ [stream]: value })}
      />
      <RecipeControl
        recipe={recipe}
        offered={offered}
        tunedWithLabels={survey?.tunedWithLabels && survey.settings.recipe === recipe}
      />
      {others.length > 0 && (
        <div className="setup-inherited">
          <p className="help">
            Set in Explore: {list(others.map((name) => `${SETTINGS[name].label} ${overrides[name]}`))}.
          </p>
          <Button onClick={() => setOverrides(Object.fromEntries(others.map((name) => [name, undefined])))}>
            Reset
          </Button>
        </div>
      )}
    </>
  );
}
