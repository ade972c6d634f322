import { defineConfig } from "vite";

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
      output: { chunkFileNames: "[name]-[hash].js" },
    },
  },
  ssr: { noExternal: [/^d3/, "internmap"] },
});
