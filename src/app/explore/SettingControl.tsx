import { useMemo } from "react";
import type { Declaration } from "../../engine/declaration.ts";
import { DEFAULT_SETTINGS, SETTINGS, type Settings } from "../../run/settings.ts";
import type { About } from "../../session/snapshot.ts";
import { OptionControl } from "../kit/OptionControl.tsx";
import { useStore } from "../store.ts";
import { preview } from "./client.ts";
import { useExplore } from "./state.ts";

export type SettingName = keyof Settings;

/** These are cheap enough for the figures to follow a slider as it is dragged. */
const INSTANT: SettingName[] = ["lambda1", "lambda2", "delta"];

/** What the user set, or else what the recipe did. */
export function useSetting<Name extends SettingName>(name: Name): Settings[Name] {
  const own = useStore((state) => state.overrides[name]) as Settings[Name] | undefined;
  const resolved = useExplore((state) => state.about?.settings[name]);
  return own ?? resolved ?? DEFAULT_SETTINGS[name];
}

/** No setting can keep more directions than the samples have at its step. */
function mostFor(name: SettingName, about?: About): number | undefined {
  if (name === "reduce") return about?.features;
  return name === "components" || name === "dimension" ? about?.preprocessedFeatures : undefined;
}

/** `help` replaces the declaration's own sentence. */
export function SettingControl({ name, help }: { name: SettingName; help?: string }) {
  const value = useSetting(name);
  const setOverrides = useStore((state) => state.setOverrides);
  const automatic = useExplore(({ status }) =>
    name === "delta" || name === "clusters" ? status?.[name] : undefined,
  );
  const most = useExplore(({ about }) => mostFor(name, about));
  const lifted = useExplore(({ about }) => name !== "reduce" && Boolean(about?.settings.lift));
  const declaration = useMemo((): Declaration => {
    const declared: Declaration = SETTINGS[name];
    const shown = { ...declared, help: help ?? declared.help };
    if (shown.kind !== "number" || most === undefined || most >= shown.max) return shown;
    return {
      ...shown,
      max: most,
      slider: undefined,
      help: `${shown.help} At most ${most} here: ${lifted ? "one for each feature, and one for the lift" : "one for each feature"}.`,
    };
  }, [name, help, most, lifted]);
  return (
    <OptionControl
      declaration={declaration}
      value={most !== undefined && typeof value === "number" ? Math.min(value, most) : value}
      automatic={automatic}
      onDrag={
        INSTANT.includes(name) ? (next) => preview(next === undefined ? {} : { [name]: next }) : undefined
      }
      onChange={(next) => setOverrides({ [name]: next })}
    />
  );
}
