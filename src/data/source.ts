import type { Layout } from "./layout.ts";

export type { Layout };

export const BUILTIN_IDS = ["subspaces", "mnist", "mnist-10k"] as const;
export type BuiltinId = (typeof BUILTIN_IDS)[number];

/** Where samples come from. It is small and cloneable, and each worker opens it for itself. */
export type Source =
  { kind: "builtin"; id: BuiltinId } | { kind: "files"; files: File[]; layout?: Layout; catalogue?: string };
