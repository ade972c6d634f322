import { defineConfig } from "vite";
import { PDF_EXTRAS } from "./scripts/pdf-extras.ts";

/** The command line and the library, beside the app. Whatever is not in `dependencies` is bundled. */
export default defineConfig({
  publicDir: false,
  build: {
    ssr: true,
    target: "es2023",
    outDir: "dist/node",
    rolldownOptions: {
      input: {
        cli: "src/cli/main.ts",
        library: "src/library/index.ts",
        "node-pool": "workers/node-pool.ts",
        "node-helper": "workers/node-helper.ts",
      },
      external: PDF_EXTRAS,
      output: { chunkFileNames: "[name]-[hash].js" },
    },
  },
  ssr: { noExternal: [/^d3/, "internmap", "jspdf", "@babel/runtime"] },
});
