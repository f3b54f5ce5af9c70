// The line above the panes, which says whose program is open and what has just happened.
import { find } from "./dom.js";
import { isAllSaved } from "./storage.js";

/** @typedef {"link" | "example" | "card" | "file" | "shelf"} Source Where a visited program is from. */

/** @type {Record<Source, string>} */
const VISITS = {
  link: "This program came from a link. Read it before you run it.",
  example: "This is an example.",
  card: "This program is from your report card.",
  file: "This program is from the file that you dropped.",
  shelf: "This is one of your other programs.",
};

const UNSAVED =
  "This browser refuses to save your work, so it lasts only until you leave the page. Copy what you want to keep.";

/** @type {{ source?: Source, hasOwnWork?: boolean, isDraft?: boolean }} */
let visit = {};
let news = "";

/** @param {typeof visit} present It has no source while the own program is open. */
export function showVisit(present) {
  visit = present;
  draw();
}

/** This stays until it is called again. @param {string} text */
export function showNews(text) {
  news = text;
  draw();
}

function draw() {
  const { source, hasOwnWork, isDraft } = visit;
  const sentences = [
    news,
    source && VISITS[source],
    isAllSaved() &&
      isDraft &&
      source !== "shelf" &&
      "Your changes to it are saved under “Your programs”.",
    isAllSaved() && source && hasOwnWork && "Your own is still saved.",
    !isAllSaved() && UNSAVED,
  ].filter(Boolean);
  find("#notice").hidden = sentences.length === 0;
  find("#notice").classList.toggle("alarm", !isAllSaved());
  find("#notice span").textContent = sentences.join(" ");
  for (const button of ["#leave", "#adopt"]) find(button).hidden = !source;
  find("#delete").hidden = !isDraft;
}

addEventListener("saving", draw);
addEventListener("beforeunload", (event) => isAllSaved() || event.preventDefault());
