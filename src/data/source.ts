import { InputError } from "../engine/errors.ts";
import type { Dataset } from "./dataset.ts";
import { generateSubspaces, type GeneratorOptions } from "./generated.ts";
import type { Files } from "./files.ts";
import type { Layout, Reading } from "./layout.ts";
import type { LiveSource } from "./live/live.ts";
import { openMnist } from "./mnist.ts";

export type { Layout };

export const BUILTIN_IDS = ["subspaces", "customers", "tracks", "scene", "mnist", "mnist-10k"] as const;
export type BuiltinId = (typeof BUILTIN_IDS)[number];

/** Where samples come from. It is small and cloneable, so a worker can open it for itself. */
export type Source = { kind: "builtin"; id: BuiltinId } | ({ kind: "files" } & Files) | LiveSource;

export interface Opening extends Reading {
  generator: GeneratorOptions;
  seed: number;
  /** Fetches a file that ships with the app. */
  loadAsset: (name: string) => Promise<Response>;
}

export async function openSource(source: Source, opening: Opening): Promise<Dataset> {
  const { generator, seed, loadAsset, onProgress, signal } = opening;
  if (source.kind === "live") throw new InputError("A live source runs only in Explore.");
  if (source.kind === "files") {
    const { openFiles } = await import("./files.ts");
    return (await openFiles(source, { onProgress, signal })).dataset;
  }
  if (source.id === "subspaces") return generateSubspaces(generator, seed);
  if (source.id === "customers") return (await import("./customers.ts")).openCustomers();
  if (source.id === "tracks") return (await import("../kinds/tracks/generated.ts")).generateTracks();
  if (source.id === "scene") return (await import("../kinds/scene/generated.ts")).generateScene();
  return openMnist(source.id, loadAsset, onProgress, signal);
}
