import type { Declaration } from "../../engine/declaration.ts";
import { DEFAULT_SETTINGS, SETTINGS, type Settings } from "../../run/settings.ts";
import { OptionControl } from "../kit/OptionControl.tsx";
import { useStore } from "../store.ts";
import { useExplore } from "./state.ts";

export type SettingName = keyof Settings;

/** These are cheap enough to follow a slider as it is dragged. */
const INSTANT: SettingName[] = ["lambda1", "lambda2", "delta"];

/** What the user set, or else what the recipe did. */
export function useSetting<Name extends SettingName>(name: Name): Settings[Name] {
  const own = useStore((state) => state.overrides[name]) as Settings[Name] | undefined;
  const resolved = useExplore((state) => state.about?.settings[name]);
  return own ?? resolved ?? DEFAULT_SETTINGS[name];
}

/** `help` replaces the declaration's own sentence. */
export function SettingControl({ name, help }: { name: SettingName; help?: string }) {
  const value = useSetting(name);
  const setOverrides = useStore((state) => state.setOverrides);
  const automatic = useExplore(({ status }) =>
    name === "delta" || name === "clusters" ? status?.[name] : undefined,
  );
  const declaration: Declaration = SETTINGS[name];
  return (
    <OptionControl
      declaration={help ? { ...declaration, help } : declaration}
      value={value}
      automatic={automatic}
      onRelease={!INSTANT.includes(name)}
      onChange={(next) => setOverrides({ [name]: next })}
    />
  );
}
