import type { Plugin } from "vite";

/** KaTeX lists each font in three formats. Every browser that runs the app reads the smallest, so only it ships. */
export const woff2Only: Plugin = {
  name: "woff2-only",
  enforce: "pre",
  transform: {
    filter: { id: /katex\.css$/ },
    handler: (css) => css.replaceAll(/,\s*url\([^)]+\.(?:woff|ttf)\)\s*format\([^)]+\)/g, ""),
  },
};
