import { InputError } from "../engine/errors.ts";
import type { CatalogueEntry } from "./catalogue.ts";
import { isKnownFile } from "./checksum.ts";
import type { Reading } from "./layout.ts";

/** No catalogued file comes near this; it stops a wrong answer from filling the memory. */
const MOST_BYTES = 2 ** 27;

/** Fetches a catalogued set and compares its checksum, where that is known. The total is 0 while unknown. */
export async function download(entry: CatalogueEntry, { onProgress, signal }: Reading = {}): Promise<File> {
  const { address, name, instead } = entry;
  const failure = (cause: string) =>
    new InputError(`${name} could not be downloaded: ${cause}. Drop ${instead} on the page instead.`);
  if (!address) throw failure("it has no public address");
  const known = entry.downloadLayout ? undefined : entry.file;
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  try {
    const response = await fetch(address, { signal, credentials: "omit", referrerPolicy: "no-referrer" });
    if (!response.ok || !response.body) throw failure(`the server answered ${response.status}`);
    const total = known?.bytes ?? Number(response.headers.get("content-length"));
    const reader = response.body.getReader();
    let loaded = 0;
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      loaded += step.value.length;
      if (loaded > (known?.bytes ?? MOST_BYTES)) {
        await reader.cancel();
        throw failure("the server sent more than the file holds");
      }
      chunks.push(step.value);
      onProgress?.(loaded, total);
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw error instanceof InputError ? error : failure("you seem to be offline, or the connection broke");
  }
  const file = new File(chunks, decodeURIComponent(address.slice(address.lastIndexOf("/") + 1)));
  if (known && !(await isKnownFile(file, known))) throw failure("what arrived does not match its checksum");
  return file;
}

/** Every file of a catalogued set: its data, then a scene's map. */
export async function downloadSet(entry: CatalogueEntry, reading: Reading = {}): Promise<File[]> {
  const { address, map } = entry;
  const data = await download(entry, reading);
  if (!map) return [data];
  return [
    data,
    await download(
      { ...entry, file: map, address: new URL(map.name, address).href },
      { signal: reading.signal },
    ),
  ];
}
