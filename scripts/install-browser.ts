// Makes sure that the browser tests have a browser: one that is there, else Playwright's, else Debian's.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { chromium } from "@playwright/test";
import { findBrowser } from "./find-browser.ts";

const isRoot = process.getuid?.() === 0;
const PLAYWRIGHT = `npx playwright install ${isRoot ? "--with-deps " : ""}chromium`;
const DEBIAN = "apt-get update && apt-get install --yes --no-install-recommends chromium fonts-liberation";
const hasBrowser = () => findBrowser() !== undefined || existsSync(chromium.executablePath());

// As root on Debian, as in most containers, the system's package also brings the libraries that a browser needs.
for (const command of isRoot && existsSync("/etc/debian_version") ? [DEBIAN, PLAYWRIGHT] : [PLAYWRIGHT]) {
  if (hasBrowser()) break;
  try {
    execSync(command, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
  } catch {
    console.error(`"${command}" failed.`);
  }
}
if (!hasBrowser()) {
  console.error("No browser could be installed. Install Chrome or Chromium, or set CHROME_PATH to one.");
  process.exit(1);
}
