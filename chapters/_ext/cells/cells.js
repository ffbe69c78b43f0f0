// @ts-check
/* A page's cells together: keep the edits, and say which outputs they have outdated. */
import { button, counted, find, make, SITE } from "../runner/dom.js";
import { ask, isFetched } from "../runner/python.js";
import { edits, UNSAVED } from "../runner/store.js";
import { Cell } from "./cell.js";

/** @type {{page: string, cells: {id: string, source: string, needs: number[]}[]}} */
const data = JSON.parse(find(document, "#page-cells").textContent ?? "");
const PAUSE_MS = 600; // in typing, after which Python is asked what has changed

const book = data.cells.map(({ source }) => source);
/** @type {Cell[]} */
const cells = [];
const sources = () => cells.map((cell) => cell.editor.code);
/** @param {{id: string}} cell */
const nameOf = (cell) => `${data.page} ${cell.id}`;

/* Which outputs are out of date */

/** What Python last said of the page's code. Until then, the book's needs must do. */
let survey = {
  of: "",
  needs: data.cells.map(({ needs }) => needs),
  digests: [""],
  book: [""],
};
let [timer, isSurveying] = [0, false];
const isSurveyed = () => survey.of === JSON.stringify(sources());

/** @param {string} code */
const withoutNumbers = (code) => code.replace(/-?\b\d[\d.]*|\s/g, "");

/** Return the outputs that are out of date, and those that only Python could vouch for. */
function states() {
  const now = sources();
  const isExact = isSurveyed();
  const showing = cells.filter((cell) => cell.showsAnything);
  const stale = showing.filter(({ n, shown }) => {
    if (isExact) return (shown.digest ?? survey.book[n]) !== survey.digests[n];
    return (
      shown.digest === "" || survey.needs[n].some((m) => shown.sources[m] !== now[m])
    );
  });
  if (isExact || isFetched()) return { stale, doubted: [] };
  // An edit of more than a number may reach cells that did not need its cell before.
  const first = now.findIndex(
    (code, n) => withoutNumbers(code) !== withoutNumbers(book[n]),
  );
  const doubted = showing.filter(
    (cell) => first >= 0 && cell.n > first && !stale.includes(cell),
  );
  return { stale, doubted };
}

function askSurvey() {
  const now = sources();
  const job = ask({ task: "cells.page.survey", book, sources: now });
  job.result.then(({ needs, digests, book }) => {
    if (digests) survey = { of: JSON.stringify(now), needs, digests, book };
  });
  return job;
}

function changed() {
  mark();
  clearTimeout(timer);
  timer = window.setTimeout(async () => {
    const isBooks = cells.every((cell) =>
      cell.shown.sources.every((s, n) => s === book[n]),
    );
    if (isSurveyed() || !isFetched() || (isBooks && !cells.some((c) => c.isEdited)))
      return;
    if (isSurveying) return changed();
    isSurveying = true;
    await askSurvey().result;
    isSurveying = false;
    mark();
  }, PAUSE_MS);
}

/* What the reader can do about it */

/** @type {{stop: () => void} | undefined} The update that is under way. */
let updating;
/** @type {Map<Cell, string>} The code that Restore took away. */
let undone = new Map();

async function update() {
  if (updating) return;
  /** @type {Set<Cell>} */
  const tried = new Set();
  let current = { stop() {} };
  const mine = {
    stop() {
      updating = undefined;
      current.stop();
    },
  };
  updating = mine;
  while (updating === mine) {
    // A folded solution can wait until what is in sight has been done.
    const left = states().stale.filter((cell) => !tried.has(cell) && !cell.job);
    const cell = left.find((c) => !c.element.closest(".toggle-hidden")) ?? left[0];
    if (!cell) break;
    tried.add(cell);
    current = { stop: () => cell.job?.stop() };
    const result = await cell.run();
    if (updating !== mine || result?.isDown || result?.verdict === "stopped") break;
    if (isSurveyed()) continue;
    const job = askSurvey();
    current = job;
    await job.result;
  }
  if (updating === mine) updating = undefined;
  changed();
}

/** @param {Cell} cell */
function edited(cell) {
  const typed = cell.isEdited ? { code: cell.editor.code } : undefined;
  edits.save(nameOf(cell), { typed });
  undone.clear();
  changed();
}

/** @param {Cell[]} chosen */
function restore(chosen) {
  updating?.stop();
  undone = new Map(chosen.filter((c) => c.isEdited).map((c) => [c, c.editor.code]));
  for (const cell of undone.keys()) {
    cell.editor.code = book[cell.n];
    edits.replace(nameOf(cell));
  }
  // With no edit left, every output of the book's holds again.
  for (const cell of cells.some((c) => c.isEdited) ? chosen : cells) cell.forget();
  changed();
}

function undo() {
  for (const [cell, code] of undone) edits.replace(nameOf(cell), { code });
  undone.clear();
  recall();
}

function recall() {
  for (const cell of cells) {
    cell.editor.code = edits.get(nameOf(cell)).typed?.code ?? book[cell.n];
  }
  changed();
}

/* The bar at the foot of the window, on a page that has been edited */

const said = make("p");
const buttons = {
  update: button("Update all", update, "run-main"),
  stop: button("Stop", () => {
    updating?.stop();
    for (const cell of cells.toReversed()) cell.job?.stop();
  }),
  restore: button("Restore the page", () => restore(cells)),
  undo: button("Undo restore", undo),
  close: button("Close", () => {
    undone.clear();
    mark();
  }),
};
const bar = make(
  "div",
  { className: "cells-bar run-controls", role: "group", ariaLabel: "Your edits" },
  said,
  ...Object.values(buttons),
);

function mark() {
  const { stale, doubted } = states();
  for (const cell of cells) cell.mark(stale.includes(cell), doubted.includes(cell));
  const count = cells.filter((cell) => cell.isEdited).length;
  const sentences = [
    count
      ? `You have edited ${counted(count, "cell")}, but the text quotes the book's numbers.`
      : "The code is the book's.",
    stale.length
      ? `${counted(stale.length, "output")} ${updating ? "to go" : "out of date"}.`
      : "",
    doubted.length ? "Others below may be." : "",
    edits.isSaving ? "" : UNSAVED,
  ];
  said.textContent = sentences.filter(Boolean).join(" ");
  const focused = Object.values(buttons).find((one) => one === document.activeElement);
  buttons.update.hidden = !stale.length || !!updating;
  buttons.stop.hidden = !updating;
  buttons.restore.hidden = !count;
  buttons.undo.hidden = !undone.size;
  buttons.close.hidden = !undone.size || !!count || !!stale.length;
  bar.hidden = !count && !stale.length && !undone.size;
  if (focused?.hidden)
    Object.values(buttons)
      .find((one) => !one.hidden)
      ?.focus();
}

/** Point to edits whose cells the book no longer has. */
function mentionLeftOver() {
  const names = cells.map(nameOf);
  const left = [...edits.entries].filter(
    ([name, { typed }]) =>
      name.startsWith(`${data.page} `) && typed && !names.includes(name),
  );
  if (!left.length) return;
  const href = new URL("chapters/your-work.html", SITE).href;
  const text = `The book has changed ${counted(left.length, "cell")} that you had edited on this page. Your code is kept under `;
  const note = make(
    "p",
    { className: "run-message run-controls" },
    text,
    make("a", { href }, "Your work"),
    ".",
  );
  find(document, ".bd-article h1").after(note);
  for (const [name] of left) edits.replace(name);
}

const page = { book, cells, sources, edited, restore, changed, update };
cells.push(...data.cells.map(({ id }, n) => new Cell(page, n, id)));
const keys = "Shift+Enter runs it. Tab indents; to leave, press Escape and then Tab.";
find(document, ".bd-article").append(
  make("p", { id: "cell-keys", hidden: true }, keys),
  bar,
);
edits.addEventListener("change", recall);
recall();
mentionLeftOver();
