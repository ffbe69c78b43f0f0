// @ts-check
/* The reader's own answers, set out to be printed and handed in. */
import { button, find, make } from "../runner/dom.js";
import { answers, isDone } from "../runner/store.js";
import { chapters, isBegun, shown, titleOf } from "./book.js";

const name = make("input", { autocomplete: "name", oninput: () => fill() });
const choice = make("select", { onchange: () => fill() });
const sheet = make("div", { className: "work-sheet" });
/** Only this is printed, so it stands outside the rest of the page. */
const paper = make("div", { className: "work-paper" });
document.body.append(paper);

function fill() {
  const chosen = chapters.filter(({ page }) => [page, ""].includes(choice.value));
  const parts = chosen.flatMap(({ page, exercises }) => {
    const entries = exercises.filter(isBegun).map(({ number, labels }) => {
      const saved = answers.get(number);
      const state = isDone(saved)
        ? "✓ checked, and correct"
        : "not checked, or not yet correct";
      const title = make("p", {}, make("b", {}, `Exercise ${number}`), ` (${state})`);
      return make(
        "div",
        { className: "work-entry" },
        title,
        shown(saved.typed ?? {}, labels),
      );
    });
    return entries.length ? [make("h3", {}, titleOf(page) ?? ""), ...entries] : [];
  });
  sheet.replaceChildren(...(parts.length ? parts : ["You have no answers here yet."]));
  const day = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
  paper.replaceChildren(
    make("h2", {}, name.value.trim() ? `Answers of ${name.value}` : "Answers"),
    make("p", {}, `${find(document, ".logo__title").textContent}, ${day}`),
    sheet.cloneNode(true),
  );
}

const controls = make(
  "div",
  { className: "work-row" },
  make("label", {}, "Your name", name),
  make("label", {}, "Chapter", choice),
  button("Print my answers", () => print(), "run-main"),
);

export function handIn() {
  const begun = chapters.filter(({ exercises }) => exercises.some(isBegun));
  const options = begun.map(
    ({ page }) => new Option(titleOf(page), page, false, page === choice.value),
  );
  choice.replaceChildren(new Option("All chapters", ""), ...options);
  fill();
  return [controls, sheet];
}
