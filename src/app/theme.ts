import { create } from "zustand";
import { DARK, LIGHT, type Theme } from "../figures/theme.ts";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const useDark = create(() => prefersDark.matches);

function setDark(dark: boolean): void {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  useDark.setState(dark);
}

export function followSystemTheme(): void {
  setDark(prefersDark.matches);
  prefersDark.addEventListener("change", ({ matches }) => setDark(matches));
}

export function toggleTheme(): void {
  setDark(!useDark.getState());
}

/** The colours that figures should be drawn in. */
export function useTheme(): Theme {
  return useDark() ? DARK : LIGHT;
}

export function prefersReducedMotion(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
