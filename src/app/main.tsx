import "./theme.css";
import "./kit/kit.css";
import "./shell.css";
import { createRoot } from "react-dom/client";
import { followAddress } from "./address.ts";
import { App } from "./App.tsx";
import { followSystemTheme } from "./theme.ts";

followSystemTheme();
void followAddress().then(() => createRoot(document.getElementById("root")!).render(<App />));
