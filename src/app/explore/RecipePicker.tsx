import { useState } from "react";
import type { Choice } from "../../engine/auto.ts";
import { ENGINE_OPTIONS } from "../../engine/options.ts";
import { RECIPES, SETTINGS, type Recipe } from "../../run/settings.ts";
import { Button } from "../kit/Button.tsx";
import { Dialog } from "../kit/Dialog.tsx";
import { Segments } from "../kit/Segments.tsx";
import { useStore } from "../store.ts";
import { SettingControl, useSetting } from "./SettingControl.tsx";
import { useExplore } from "./state.ts";

const NAMES: Record<Recipe, string> = { auto: "Auto", paper: "Paper", best: "Best" };
const HELP: Record<Recipe, string> = {
  auto: "Chosen from the warm-up, without labels.",
  paper: "As in the paper.",
  best: "With our added steps.",
};
/** What a preset decides, and so takes back from the user when it is chosen. */
const DECIDED = Object.keys(ENGINE_OPTIONS).filter((name) => name !== "clusters" && name !== "seed");

export function RecipePicker() {
  const about = useExplore((state) => state.about);
  const setOverrides = useStore((state) => state.setOverrides);
  const recipe = useSetting("recipe");
  const [choices, setChoices] = useState<Choice[]>();
  const settled = about?.settings.recipe === recipe;
  const choose = (chosen: Recipe) =>
    setOverrides({ ...Object.fromEntries(DECIDED.map((name) => [name, undefined])), recipe: chosen });
  return (
    <div className="field">
      <div className="beside">
        <span aria-hidden="true">Preset</span>
        <Segments
          label="Preset"
          value={about && recipe}
          choices={RECIPES.map((value) => ({
            value,
            label: NAMES[value],
            disabled: about && !about.recipes.includes(value),
          }))}
          onChange={choose}
        />
      </div>
      <p className="help">
        {about ? HELP[recipe] : "\u00a0"} {settled && about.tunedWithLabels && "Tuned with true labels."}
      </p>
      {settled && about.choices.length > 0 && (
        <Button onClick={() => setChoices(about.choices)}>What Auto chose, and why</Button>
      )}
      {choices && <ChoicesDialog choices={choices} onClose={() => setChoices(undefined)} />}
    </div>
  );
}

/** It keeps the list that it opened with, since a choice that is edited is no longer Auto's. */
function ChoicesDialog({ choices, onClose }: { choices: Choice[]; onClose(): void }) {
  const overrides = useStore((state) => state.overrides);
  const verdictFirst = choices.toSorted(
    (a, b) => Number(b.option === "start") - Number(a.option === "start"),
  );
  const latest = useExplore((state) => state.about?.choices);
  return (
    <Dialog wide title="What Auto chose, and why" onClose={onClose}>
      <p className="help">
        Chosen from the warm-up's samples and the number of clusters, with no true label. Change any value,
        and the run follows.
      </p>
      <div className="choices">
        {verdictFirst.map(({ option, value, reason }) => {
          const own = `Set by you; Auto chose ${value}. ${SETTINGS[option].help}`;
          const current = latest?.find((choice) => choice.option === option)?.reason ?? reason;
          return (
            <SettingControl
              key={option}
              name={option}
              help={overrides[option] === undefined ? current : own}
            />
          );
        })}
      </div>
    </Dialog>
  );
}
