import { LIVE_OPTIONS } from "../../engine/options.ts";
import { SettingControl } from "./SettingControl.tsx";

/** The settings that act on a running stream. */
export function Sliders() {
  return (
    <div className="sliders" role="group" aria-label="Sliders">
      {LIVE_OPTIONS.map((name) => (
        <SettingControl key={name} name={name} />
      ))}
    </div>
  );
}
