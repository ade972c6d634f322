import react from "@vitejs/plugin-react";
import type { Plugin } from "vite";
import { defineConfig } from "vitest/config";
import { PDF_EXTRAS } from "./scripts/pdf-extras.ts";
import { sharedH5wasm } from "./scripts/shared-h5wasm.ts";
import { withoutBaselines } from "./scripts/without-baselines.ts";
import { woff2Only } from "./scripts/woff2-only.ts";

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' blob: data:",
  // The catalogue's data sets, fetched only on a click.
  "connect-src 'self' https://raw.githubusercontent.com",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** Only in the build: the development server works by inline scripts and styles. */
const contentSecurityPolicy: Plugin = {
  name: "content-security-policy",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace("<title>", `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />\n    <title>`),
};

export default defineConfig({
  base: "./",
  // plotly.js is written for a bundler that provides Node's name for the global object.
  define: { global: "globalThis" },
  plugins: [react(), contentSecurityPolicy, woff2Only, sharedH5wasm],
  worker: { format: "es", plugins: () => [withoutBaselines()] },
  build: {
    outDir: "dist/app",
    target: "es2023",
    assetsInlineLimit: 0,
    // plotly and h5wasm are large, and are fetched only when needed.
    chunkSizeWarningLimit: 5000,
    rolldownOptions: { external: PDF_EXTRAS },
    license: { fileName: "third-party-licenses.md" },
  },
  test: { include: ["src/**/*.test.{ts,tsx}", "scripts/**/*.test.ts"], testTimeout: 120_000 },
});
