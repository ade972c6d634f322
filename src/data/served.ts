import type { Layout } from "./layout.ts";

// How `oensc open` hands files to the page. The paths are relative to the page.

/** Starts the unguessable folder that the page then lies in. */
export const PRIVATE_PREFIX = "private-";
export const SERVED_LIST = "served/list.json";
/** Standard input, as Server-Sent Events. */
export const SERVED_PIPE = "served/pipe";

export interface ServedList {
  names: string[];
  layout?: Layout;
}

export function servedPath(index: number): string {
  return `served/${index}`;
}
