// @ts-check
/* Fill each section of Your work, and keep it up with other tabs. */
import { button, counted, find, make, say } from "../runner/dom.js";
import { answers, edits, isEmpty, UNSAVED } from "../runner/store.js";
import { downloadLink } from "./book.js";
import { gathered, merge, ownFiles, Refusal, read } from "./file.js";
import { progress } from "./progress.js";
import { handIn } from "./sheet.js";
import { versions } from "./versions.js";

/** @param {string} id */
const boxIn = (id) =>
  find(document, `section#${id}`).appendChild(
    make("div", { className: "work run-controls" }),
  );
const [saving, ticks, printing, rest] = [
  "save-it-or-move-it",
  "progress",
  "hand-in-your-answers",
  "what-else-is-kept",
].map(boxIn);
const message = make("div", { className: "run-message", role: "status" });

/** @param {import("./file.js").Work} work */
function contentsOf(work) {
  const [typed, cells] = [work.answers, work.cells].map(
    (part) => Object.values(part).filter((saved) => !isEmpty(saved.typed)).length,
  );
  const files = work.files.filter(({ type }) => type !== "directory").length;
  return `${counted(typed, "answer")}, ${counted(cells, "edited cell")} and ${counted(files, "notebook file")}`;
}

async function save() {
  const files = await ownFiles().catch(() => undefined);
  const work = gathered(files ?? []);
  const name = `genmcf-work-${new Date().toLocaleDateString("sv")}.json`; // as 2000-12-31
  downloadLink(name, work).click();
  const fault = files ? "" : " This browser would not let its notebooks be read.";
  say(
    message,
    files ? "correct" : "wrong",
    `Saved ${contentsOf(work)} as ${name}.${fault}`,
  );
}

async function open() {
  const [file] = chooser.files ?? [];
  if (!file) return;
  try {
    const work = read(await file.text());
    const { differed, renamed } = await merge(work);
    const lines = [
      `Opened ${file.name}, with ${contentsOf(work)}.`,
      differed.length
        ? `These differed from what was here: ${differed.join(", ")}. The version with a tick is in use, or else the later. The other is under “What else is kept”.`
        : "",
      renamed.length
        ? `A file of the same name was here, so one from there is now ${renamed.join(", ")}.`
        : "",
    ];
    const isSaved = answers.isSaving && edits.isSaving;
    say(message, isSaved ? "correct" : "error", isSaved ? lines.join("\n") : UNSAVED);
  } catch (error) {
    const cause =
      error instanceof Refusal
        ? error.message
        : "This browser could not read it, or has no room for it.";
    say(
      message,
      "error",
      `${file.name} was not opened. ${cause} Your work here is unchanged.`,
    );
  }
  chooser.value = "";
  show();
}

async function showRest() {
  rest.replaceChildren(...versions(await ownFiles().catch(() => [])));
}

function show() {
  ticks.replaceChildren(...progress());
  printing.replaceChildren(...handIn());
  showRest();
}

const chooser = make("input", { type: "file", hidden: true, onchange: open });
const buttons = [
  button("Save my work to a file", save, "run-main"),
  button("Open a saved file", () => chooser.click()),
];
saving.append(make("div", { className: "work-row" }, ...buttons, chooser), message);
if (!answers.isSaving) say(message, "error", UNSAVED);
answers.addEventListener("change", show);
edits.addEventListener("change", showRest);
document.addEventListener("files", showRest);
document.addEventListener("visibilitychange", showRest);
show();
