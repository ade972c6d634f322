import { InputError } from "../engine/errors.ts";
import { blank } from "../linalg/matrix.ts";
import type { Dataset } from "./dataset.ts";

const PIXELS = 28 * 28;
const TRAIN = { asset: "mnist-train.bin", samples: 60000 };
const TEST = { asset: "mnist-t10k.bin", samples: 10000 };

/**
 * All 70,000 digits, or the 10,000 test digits. Each asset is gzipped pixels followed by labels. Progress counts
 * unpacked bytes, as a server need not state a length.
 */
export async function openMnist(
  id: "mnist" | "mnist-10k",
  loadAsset: (name: string) => Promise<Response>,
  onProgress?: (loaded: number, total: number) => void,
  signal?: AbortSignal,
): Promise<Dataset> {
  const parts = id === "mnist" ? [TRAIN, TEST] : [TEST];
  const samples = parts.reduce((total, part) => total + part.samples, 0);
  const pixels = new Uint8Array(samples * PIXELS);
  const labels = new Uint8Array(samples);
  let done = 0;
  for (const part of parts) {
    const bytes = new Uint8Array(part.samples * (PIXELS + 1));
    try {
      await unpack(
        await loadAsset(part.asset),
        bytes,
        (loaded) => onProgress?.(done * (PIXELS + 1) + loaded, samples * (PIXELS + 1)),
        signal,
      );
    } catch (error) {
      signal?.throwIfAborted();
      const cause = error instanceof Error && error.message ? error.message : "it is damaged";
      throw new InputError(
        `MNIST could not be loaded from data/${part.asset} (${cause}). Check the connection, or build the app again.`,
      );
    }
    pixels.set(bytes.subarray(0, part.samples * PIXELS), done * PIXELS);
    labels.set(bytes.subarray(part.samples * PIXELS), done);
    done += part.samples;
  }
  return {
    name: id === "mnist" ? "MNIST" : "MNIST test digits",
    id,
    samples,
    features: PIXELS,
    image: { height: 28, width: 28 },
    truth: { names: [..."0123456789"], of: (rows) => rows.map((row) => labels[row]) },
    fingerprint: id,
    notes: [],
    read(rows) {
      const out = blank(rows.length, PIXELS);
      rows.forEach((row, i) => out.data.set(pixels.subarray(row * PIXELS, (row + 1) * PIXELS), i * PIXELS));
      return out;
    },
  };
}

async function unpack(
  response: Response,
  target: Uint8Array,
  onProgress: (loaded: number) => void,
  signal?: AbortSignal,
): Promise<void> {
  if (!response.ok || !response.body) throw new Error(`status ${response.status}`);
  const reader = response.body.pipeThrough(new DecompressionStream("gzip"), { signal }).getReader();
  let loaded = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    target.set(chunk.value, loaded);
    const before = loaded;
    loaded += chunk.value.length;
    if (loaded >> 20 > before >> 20 || loaded === target.length) onProgress(loaded);
  }
  if (loaded !== target.length) throw new Error("it is cut short");
}
