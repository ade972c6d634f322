import { InputError } from "../../engine/errors.ts";
import { fromBase64, toBase64 } from "../../engine/saved-model/typed-array-json.ts";
import type { Graph } from "./object-graph.ts";

// A checkpoint in a file. It names the fields of the classes in checkpoint.ts, so a change to those is a change of
// format: raise the version, and migrate the older `root` here. A stored fixture fails its test until that is done.

const STATE_VERSION = 1;

/** Ready for JSON. */
export interface StoredState {
  version: number;
  root: Graph["root"];
  /** Little-endian bytes in base64. */
  arrays: Record<string, string>;
}

export function storeState({ root, pages }: Graph): StoredState {
  const arrays = Object.entries(pages).map(([path, parts]) => {
    const bytes = new Uint8Array(parts.reduce((total, { length }) => total + length, 0));
    parts.reduce((at, page) => (bytes.set(page, at), at + page.length), 0);
    return [path, toBase64(bytes)];
  });
  return { version: STATE_VERSION, root, arrays: Object.fromEntries(arrays) };
}

export function readState({ version, root, arrays }: StoredState): Graph {
  if (version > STATE_VERSION)
    throw new InputError(
      `This state is in format ${version}, from a later release. Update oensc to open it.`,
    );
  const pages = Object.entries(arrays).map(([path, text]) => [path, [fromBase64(text)]]);
  return { root, pages: Object.fromEntries(pages) };
}
