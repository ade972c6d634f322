import "./theme.css";
import "./kit/kit.css";
import "./shell.css";
import { createRoot } from "react-dom/client";
import { followAddress } from "./address.ts";
import { App } from "./App.tsx";
import { TABS } from "./tabs.ts";
import { followSystemTheme } from "./theme.ts";

followSystemTheme();
void followAddress(TABS.map(({ id }) => id)).then(() =>
  createRoot(document.getElementById("root")!).render(<App />),
);
