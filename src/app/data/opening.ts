import { create } from "zustand";
import { CATALOGUE, type CatalogueEntry } from "../../data/catalogue.ts";
import type { Files } from "../../data/files.ts";
import type { Overrides } from "../../run/settings.ts";
import { openRun } from "../open-run.ts";
import { useStore } from "../store.ts";
import { recallDownload, rememberDownload, rememberSource } from "./remembered.ts";

/** A saved model, and the files that it is to label once they are chosen. */
export interface Predicting {
  model: File;
  files?: File[];
}

/** Data on its way in. The running stream knows nothing of it until it is accepted. */
interface Opening {
  /** `serial` tells one opening from the next, even of the same files. */
  preview?: { source: Files; serial: number };
  offer?: CatalogueEntry;
  predicting?: Predicting & { serial: number };
  /** The user's own files, which stay in the list while other data runs. */
  own?: Files;
}

export const useOpening = create<Opening>(() => ({}));

let serial = 0;

export function previewFiles(source: Files): void {
  useOpening.setState({ offer: undefined, preview: { source, serial: serial++ } });
}

/** Data is previewed, a saved run is replayed, and a saved model labels the files that come with it or after it. */
export function openChosenFiles(files: File[]): void {
  if (files.length === 0) return;
  void Promise.all(files.map(savedAs)).then((kinds) => {
    const model = files[kinds.indexOf("model")] ?? useOpening.getState().predicting?.model;
    if (kinds[0] === "run") {
      closeDialogs();
      return openRun(files[0]);
    }
    const data = files.filter((_, i) => kinds[i] === undefined);
    return model ? predictWith({ model, files: data.length > 0 ? data : undefined }) : previewChosen(files);
  });
}

export function predictWith(predicting: Predicting): void {
  closeDialogs();
  useOpening.setState({ predicting: { ...predicting, serial: serial++ } });
}

/** Which of the app's own files this is, if it is one. */
async function savedAs(file: File): Promise<"run" | "model" | undefined> {
  if (!file.name.endsWith(".json")) return undefined;
  const start = await file
    .slice(0, 200)
    .text()
    .catch(() => "");
  if (/^\s*\{\s*"format":\s*"oensc-model"/.test(start)) return "model";
  // Not the whole ending, which a browser breaks up when it numbers a second download.
  return file.name.includes(".oensc") || /"format":\s*"oensc/.test(start) ? "run" : undefined;
}

function previewChosen(files: File[]): void {
  // A set with no known checksum is taken on the user's word, when its file answers the catalogue's request.
  const { offer } = useOpening.getState();
  const asked = files.length === 1 && offer?.downloadLayout && offer.address?.endsWith(`/${files[0].name}`);
  previewFiles({ files, catalogue: asked ? offer.id : undefined });
}

export async function openCatalogued(entry: CatalogueEntry): Promise<void> {
  const files = entry.address ? await recallDownload(entry.address) : undefined;
  if (files) await accept({ files, catalogue: entry.id });
  else useOpening.setState({ offer: entry });
}

export function closeDialogs(): void {
  useOpening.setState({ offer: undefined, preview: undefined, predicting: undefined });
}

export async function accept(source: Files, overrides?: Overrides): Promise<void> {
  const { setSource, notify } = useStore.getState();
  closeDialogs();
  if (!source.catalogue) useOpening.setState({ own: source });
  setSource({ ...source, kind: "files" }, overrides);
  const address = CATALOGUE.find(({ id }) => id === source.catalogue)?.address;
  const [kept] = await Promise.all([
    rememberSource(source),
    address && rememberDownload(address, source.files),
  ]);
  if (!kept)
    notify("warning", "This browser would not store the file, so it must be opened again after a reload.");
}
