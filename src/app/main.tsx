import "./theme.css";
import "./kit/kit.css";
import "./shell.css";
import { createRoot } from "react-dom/client";
import { App } from "./App.tsx";
import { followSystemTheme } from "./theme.ts";

followSystemTheme();
createRoot(document.getElementById("root")!).render(<App />);
