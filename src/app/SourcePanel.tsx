import { BUILTIN_IDS } from "../data/source.ts";
import { Select } from "./kit/Select.tsx";
import { useStore } from "./store.ts";

/** The choice of data, at the top of every tab's sidebar. */
export function SourcePanel() {
  const source = useStore((state) => state.source);
  const setSource = useStore((state) => state.setSource);
  return (
    <Select
      label="Data set"
      value={source.kind === "builtin" ? source.id : "subspaces"}
      choices={BUILTIN_IDS}
      onChange={(id) => setSource({ kind: "builtin", id })}
    />
  );
}
