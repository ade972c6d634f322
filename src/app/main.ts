import "./theme.css";
import "./kit/kit.css";
import "./shell.css";
import { sessionWorker } from "./explore/session-worker.ts";

// The page and Explore's worker load side by side. Only a link to another tab names its tab.
if (!location.hash.includes("&tab=")) sessionWorker();
const root = document.getElementById("root")!;
import("./render.tsx").then(
  ({ render }) => render(root),
  () => (root.textContent = "OENSC Explorer could not be loaded. Reload the page."),
);
