import { useState, type ReactNode } from "react";
import { ENGINE_OPTIONS, LIVE_OPTIONS, VARIANTS } from "../../engine/options.ts";
import { SETTINGS } from "../../run/settings.ts";
import { DataPicker } from "../data/DataPicker.tsx";
import { Select } from "../kit/Select.tsx";
import { useNarrow } from "../kit/use-narrow.ts";
import { isGenerated, useStore, viewOf } from "../store.ts";
import { methodName } from "./earlier-runs.ts";
import { RecipePicker } from "./RecipePicker.tsx";
import { SettingControl, useSetting, type SettingName } from "./SettingControl.tsx";
import { Sliders } from "./Sliders.tsx";
import { useExplore } from "./state.ts";

const METHOD_HELP: Record<string, string> = {
  oensc: "Keeps its first dictionary.",
  "oensc-s": "Updates its atoms whenever enough distant samples have gathered.",
  "oensc-b": "Updates its atoms after a burst of distant samples.",
};
const SCENARIO_HELP = {
  steady: "The subspaces stay where they are.",
  arriving: "New subspaces join the stream, one by one.",
  rotating: "Each subspace turns by 90° over the stream.",
  switching: "Halfway, all subspaces are replaced at once.",
};
const IN_VIEW: SettingName[] = ["scenario", ...LIVE_OPTIONS];

function inGroup(group: string): SettingName[] {
  return (Object.keys(SETTINGS) as SettingName[]).filter(
    (name) => SETTINGS[name].group === group && !IN_VIEW.includes(name),
  );
}

const ENGINE_GROUPS = [...new Set(Object.values(ENGINE_OPTIONS).map(({ group }) => group))].filter(
  (group) => group !== "Model",
);

export function Controls() {
  const generated = useStore((state) => isGenerated(state.source));
  const live = useStore((state) => state.source.kind === "live");
  const setOverrides = useStore((state) => state.setOverrides);
  const notes = useExplore((state) => state.about?.notes);
  // Without true labels the number of clusters is the first thing to try, so it is not folded away.
  const unlabelled = useExplore(({ about }) => about !== undefined && !about.classes);
  const [method, scenario, noise] = [useSetting("method"), useSetting("scenario"), useSetting("noise")];
  const view = useStore(viewOf);
  const underHeatmap = useNarrow() && view === "model";
  const controls = (names: SettingName[]) => names.map((name) => <SettingControl key={name} name={name} />);
  return (
    <aside className="sidebar" aria-label="Settings">
      <DataPicker />
      {generated && <SettingControl name="scenario" help={SCENARIO_HELP[scenario]} />}
      <Select
        label="Method"
        value={method}
        choices={VARIANTS.map((value) => ({ value, label: methodName(value) }))}
        help={METHOD_HELP[method]}
        onChange={(value) => setOverrides({ method: value })}
      />
      <RecipePicker />
      {unlabelled && <SettingControl name="clusters" />}
      {!underHeatmap && <Sliders />}
      <div>
        {unlabelled ? (
          <Fold title="Seed">{controls(["seed"])}</Fold>
        ) : (
          <Fold title="Clusters and seed">{controls(inGroup("Model"))}</Fold>
        )}
        {!live && (
          <Fold title="Order and noise">
            {controls(["order", "noise", ...(noise === "none" ? [] : ["noiseLevel" as const]), "limit"])}
          </Fold>
        )}
        {generated && <Fold title="Generator">{controls(inGroup("Generator"))}</Fold>}
        {ENGINE_GROUPS.map((group) => (
          <Fold key={group} title={group}>
            {controls(inGroup(group))}
          </Fold>
        ))}
        {notes && notes.length > 0 && (
          <Fold title="How the data was read">
            {notes.map((note) => (
              <p key={note} className="help">
                {note}
              </p>
            ))}
          </Fold>
        )}
      </div>
    </aside>
  );
}

function Fold({ title, children }: { title: string; children: ReactNode }) {
  const [open, setOpen] = useState(false);
  return (
    <details className="fold" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {open && <div className="stack">{children}</div>}
    </details>
  );
}
