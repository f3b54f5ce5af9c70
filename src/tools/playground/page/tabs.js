// The tabs of the right-hand pane.
import { find } from "./dom.js";

const tabs = [find("#js-tab"), find("#tree-tab"), find("#grade-tab")];

/** @param {() => void} onSelect */
export function setUpTabs(onSelect) {
  tabs.forEach((chosen, index) => {
    chosen.addEventListener("click", () => {
      for (const tab of tabs) {
        tab.setAttribute("aria-selected", String(tab === chosen));
        tab.tabIndex = tab === chosen ? 0 : -1;
        find(`#${tab.getAttribute("aria-controls")}`).hidden = tab !== chosen;
      }
      chosen.focus();
      onSelect();
    });
    chosen.addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (step) tabs.at((index + step) % tabs.length)?.click();
    });
  });
}
