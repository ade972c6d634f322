import { useId } from "react";
import { CATALOGUE } from "../../data/catalogue.ts";
import { openedNames } from "../../data/file-names.ts";
import { liveName } from "../../data/live/address.ts";
import { BUILTIN_IDS, type BuiltinId } from "../../data/source.ts";
import { Button } from "../kit/Button.tsx";
import { useStore } from "../store.ts";
import { accept, openCatalogued, previewFiles, useOpening } from "./opening.ts";
import { OpenFileButton } from "./OpenFileButton.tsx";

const MNIST = "Handwritten digits, 28 × 28. LeCun, Cortes and Burges.";
const BUILTIN: Record<BuiltinId, { name: string; about?: string }> = {
  subspaces: { name: "Generated subspaces" },
  customers: { name: "Generated customers", about: "A made-up table of a shop's customers, with no labels." },
  tracks: { name: "Generated tracks", about: "Points on a box and a ball that pass while the camera pans." },
  scene: { name: "Generated scene", about: "Farmland and a river in 61 bands, with much noise." },
  mnist: { name: "MNIST, 70,000 digits", about: MNIST },
  "mnist-10k": { name: "MNIST, 10,000 test digits", about: MNIST },
};
const OWN = "own";
const LIVE = "live";

/** The choice of data, at the top of every tab's sidebar. */
export function DataPicker() {
  const id = useId();
  const source = useStore((state) => state.source);
  const setSource = useStore((state) => state.setSource);
  const lastOwn = useOpening((state) => state.own);
  const entry = source.kind === "files" ? CATALOGUE.find((item) => item.id === source.catalogue) : undefined;
  const own = source.kind === "files" && !entry ? source : lastOwn;
  const about =
    source.kind === "builtin" ? BUILTIN[source.id].about : entry && `${entry.credit}. ${entry.terms}.`;

  function choose(value: string) {
    const builtin = BUILTIN_IDS.find((item) => item === value);
    const catalogued = CATALOGUE.find((item) => item.id === value);
    useOpening.setState({ own });
    if (builtin) setSource({ kind: "builtin", id: builtin });
    else if (catalogued) void openCatalogued(catalogued);
    else if (own) void accept(own);
  }

  return (
    <div className="field data-picker">
      <div className="field-head">
        <label htmlFor={id}>Data set</label>
        {source.kind === "files" && (
          <Button variant="quiet" className="review" onClick={() => previewFiles(source)}>
            Review…
          </Button>
        )}
      </div>
      <select
        id={id}
        value={source.kind === "builtin" ? source.id : source.kind === "live" ? LIVE : (entry?.id ?? OWN)}
        onChange={(event) => choose(event.target.value)}
      >
        {source.kind === "live" && (
          <optgroup label="Live">
            <option value={LIVE}>{liveName(source)}</option>
          </optgroup>
        )}
        {own && (
          <optgroup label="Your data">
            <option value={OWN}>{openedNames(own.files).slice(0, 4).join(" + ")}</option>
          </optgroup>
        )}
        <optgroup label="Built in">
          {BUILTIN_IDS.map((item) => (
            <option key={item} value={item}>
              {BUILTIN[item].name}
            </option>
          ))}
        </optgroup>
        <optgroup label="Public sets">
          {CATALOGUE.map((item) => (
            <option key={item.id} value={item.id}>
              {item.name}
            </option>
          ))}
        </optgroup>
      </select>
      {about && <p className="help">{about}</p>}
      <div className="data-actions">
        <OpenFileButton />
        <OpenFileButton folder>Folder…</OpenFileButton>
        <Button onClick={() => useStore.setState({ connecting: {} })}>Live…</Button>
      </div>
    </div>
  );
}
