import { createStore, del, get, set } from "idb-keyval";
import type { Files } from "../../data/files.ts";
import type { Source } from "../../data/source.ts";

/** Raise it when a record's meaning changes; records of another version are passed over. */
const VERSION = 1;
const LAST = "last-opened";

let store: ReturnType<typeof createStore> | undefined;
const database = () => (store ??= createStore("oensc-data", "files"));

/** Storage may be full or forbidden, as in a private window, and nothing depends on it. */
async function recall(key: string): Promise<Files | undefined> {
  try {
    const record = await get<Files & { version: number }>(key, database());
    if (record?.version !== VERSION || !record.files.every((file) => file instanceof File)) return undefined;
    return { files: record.files, layout: record.layout, catalogue: record.catalogue };
  } catch {
    return undefined;
  }
}

async function keep(key: string, { files, layout, catalogue }: Files): Promise<boolean> {
  try {
    await set(key, { version: VERSION, files, layout, catalogue }, database());
    return true;
  } catch {
    // Otherwise a reload would bring back the files from before.
    await Promise.resolve()
      .then(() => del(key, database()))
      .catch(() => undefined);
    return false;
  }
}

/** The files that were opened last, for a reload. */
export async function recallSource(): Promise<Source | undefined> {
  const files = await recall(LAST);
  return files && { kind: "files", ...files };
}

export function rememberSource(source: Files): Promise<boolean> {
  return keep(LAST, source);
}

/** Downloads are kept by address, which names a commit and so never goes stale. */
export async function recallDownload(address: string): Promise<File[] | undefined> {
  return (await recall(address))?.files;
}

export function rememberDownload(address: string, files: File[]): Promise<boolean> {
  return keep(address, { files });
}
