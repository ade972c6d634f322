import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const COMMANDS = [
  "google-chrome",
  "google-chrome-stable",
  "chromium",
  "chromium-browser",
  "chrome",
  "chrome.exe",
];

/** A Chrome or Chromium that is already installed. Without one, Playwright uses its own. */
export function findBrowser(env = process.env): string | undefined {
  if (env.CHROME_PATH) {
    if (existsSync(env.CHROME_PATH)) return env.CHROME_PATH;
    throw new Error(`CHROME_PATH names ${env.CHROME_PATH}, which does not exist. Correct it or unset it.`);
  }
  const folders = (env.PATH ?? "").split(delimiter).filter(Boolean);
  const windowsRoots = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA];
  return [
    ...COMMANDS.flatMap((command) => folders.map((folder) => join(folder, command))),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/opt/google/chrome/chrome",
    ...windowsRoots.flatMap((root) => (root ? [join(root, "Google/Chrome/Application/chrome.exe")] : [])),
  ].find((path) => existsSync(path));
}
