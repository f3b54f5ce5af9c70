// The switch between light and dark.
import { find } from "./dom.js";
import { recall, remember } from "./storage.js";

export function setUpTheme() {
  const { dataset } = document.documentElement;
  dataset.theme = recall("eggc:theme") ?? "";
  find("#theme").addEventListener("click", () => {
    const isDark = dataset.theme
      ? dataset.theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
    remember("eggc:theme", dataset.theme);
  });
}
