import { readFileSync } from "node:fs";
import type { Plugin } from "vite";

const PACKAGE = new URL("../node_modules/h5wasm/", import.meta.url);
const { version } = JSON.parse(readFileSync(new URL("package.json", PACKAGE), "utf8")) as { version: string };
const FOLDER = `h5wasm-${version}`;
const ENTRY = "hdf5_hl.js";

/** Each worker is bundled by itself, and three of them read files. They share one copy of these 4 MB. */
export const sharedH5wasm: Plugin = {
  name: "shared-h5wasm",
  apply: "build",
  config: () => ({
    worker: {
      rolldownOptions: { external: ["h5wasm"], output: { paths: { h5wasm: `./${FOLDER}/${ENTRY}` } } },
    },
  }),
  generateBundle() {
    for (const name of [ENTRY, "hdf5_util.js"]) {
      const source = readFileSync(new URL(`dist/esm/${name}`, PACKAGE));
      this.emitFile({ type: "asset", fileName: `assets/${FOLDER}/${name}`, source });
    }
  },
};
