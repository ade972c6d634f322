import { useState } from "react";
import type { Choice } from "../../engine/auto/choose-settings.ts";
import { SETTINGS } from "../../run/settings.ts";
import type { About, Status } from "../../session/snapshot.ts";
import { Button } from "../kit/Button.tsx";
import { Dialog } from "../kit/Dialog.tsx";
import { RecipeControl } from "../RecipeControl.tsx";
import { useStore } from "../store.ts";
import { SettingControl, useSetting } from "./SettingControl.tsx";
import { useExplore } from "./state.ts";

export function RecipePicker() {
  const about = useExplore((state) => state.about);
  const recipe = useSetting("recipe");
  const [choices, setChoices] = useState<Choice[]>();
  const settled = about?.settings.recipe === recipe;
  return (
    <div className="field">
      <RecipeControl
        recipe={about && recipe}
        offered={about?.recipes}
        tunedWithLabels={settled && about.tunedWithLabels}
      />
      {settled && about.choices.length > 0 && (
        <Button onClick={() => setChoices(currentChoices(useExplore.getState()))}>
          What Auto chose, and why
        </Button>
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
  const latest = useExplore(currentChoices);
  return (
    <Dialog wide title="What Auto chose, and why" onClose={onClose}>
      <p className="help">
        Chosen from the warm-up's samples and the number of clusters, with no true label. Change any value,
        and the run follows.
      </p>
      <div className="auto-choices">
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

function currentChoices({ about, status }: { about?: About; status?: Status }): Choice[] | undefined {
  return (status?.chosenAgain ?? about)?.choices;
}
