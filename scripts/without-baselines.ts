import type { Plugin } from "vite";

const STAND_IN = `export function startBaseline() {
  throw new Error("Explore shows OENSC, OENSC-S and OENSC-B. The other methods are in Compare.");
}`;

/** Explore never runs a compared method, and its first figure waits for its worker. So that worker is built without them. */
export function withoutBaselines(): Plugin {
  let forExplore = false;
  return {
    name: "without-baselines",
    enforce: "pre",
    options({ input }) {
      forExplore = typeof input === "string" && input.endsWith("workers/session.ts");
    },
    load: {
      filter: { id: /src\/baselines\/start\.ts$/ },
      handler: () => (forExplore ? STAND_IN : undefined),
    },
  };
}
