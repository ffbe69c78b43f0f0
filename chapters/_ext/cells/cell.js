// @ts-check
/* One code cell: its editor, its buttons, and the output that it shows. */
import { button, find, make, say } from "../runner/dom.js";
import { Editor } from "../runner/editor.js";
import { ask, remedy } from "../runner/python.js";
import { emptyOutput, print, show } from "./outputs.js";

/**
 * @typedef {object} Page What a cell asks of the page that it is on.
 * @property {string[]} book Each cell's code, as the book has it.
 * @property {() => string[]} sources Each cell's code, as it is now.
 * @property {(cell: Cell) => void} edited
 * @property {(cells: Cell[]) => void} restore
 * @property {() => void} changed
 * @property {() => void} update
 * @property {Cell[]} cells
 */
/**
 * @typedef {object} Shown An output, and what was run to make it.
 * @property {HTMLElement} box
 * @property {string[]} sources
 * @property {string} [digest] The book's own output has none.
 * @property {string} [error]
 */

// A run that is over sooner than this says nothing meanwhile, so the page keeps still.
const QUIET_MS = 400;
/** @type {Record<string, string>} */
const STAGES = { above: "Running what this cell needs from the cells above…" };

export class Cell {
  /** @type {ReturnType<typeof ask> | undefined} */
  job;

  /**
   * @param {Page} page
   * @param {number} n
   * @param {string} id
   */
  constructor(page, n, id) {
    this.page = page;
    this.n = n;
    this.id = id;
    const input = find(document, `#${id}`);
    this.element = /** @type {HTMLElement} */ (input.closest(".cell"));
    const box = find(this.element, ".cell_output") ?? emptyOutput();
    /** @type {Shown} */
    this.stored = { box, sources: page.book };
    this.shown = this.stored;

    const area = document.createElement("textarea");
    area.value = page.book[n];
    area.ariaLabel = `Code of cell ${n + 1}`;
    area.setAttribute("aria-describedby", "cell-keys");
    this.editor = new Editor(find(input, "pre"), area, () => this.run());
    area.addEventListener("input", () => page.edited(this));
    // Stop stands first, so that no other button takes its place under a finger.
    this.buttons = {
      stop: button("Stop", () => this.job?.stop()),
      restore: button("Restore", () => {
        page.restore([this]);
        this.buttons.run.focus();
      }),
      run: button("Run", () => this.run(), "cell-run"),
    };
    this.buttons.restore.title = "Put back the book's code and output";
    this.buttons.run.title = "Run this cell (Shift+Enter)";
    const bar = Object.values(this.buttons);
    input.append(make("div", { className: "cell-buttons run-controls" }, ...bar));

    this.message = make("div", {
      className: "run-message run-controls",
      role: "status",
    });
    this.notice = make("p", { className: "cell-notice run-controls", hidden: true });
    if (!box.isConnected) this.element.append(box);
    box.before(this.message, this.notice);
    this.element.classList.add("cell-live");
  }

  get isEdited() {
    return this.editor.code !== this.page.book[this.n];
  }

  /** Whether there is anything here that could be out of date. */
  get showsAnything() {
    return this.isEdited || this.shown.box.hasChildNodes() || !!this.shown.error;
  }

  /**
   * @param {boolean} isOutdated
   * @param {boolean} isDoubted It may be, but Python has not yet been asked.
   */
  mark(isOutdated, isDoubted) {
    const { restore, stop, run } = this.buttons;
    restore.hidden = !this.isEdited;
    if (!this.job && document.activeElement === stop) run.focus();
    stop.hidden = !this.job;
    run.ariaDisabled = String(!!this.job);
    this.element.classList.toggle("cell-edited", this.isEdited);
    this.element.classList.toggle("cell-outdated", isOutdated);
    this.notice.hidden = !(isOutdated || isDoubted) || !!this.job;
    const hasChanged = this.shown.sources[this.n] !== this.editor.code;
    const isOwn = hasChanged || this.shown.digest === "";
    const text = hasChanged
      ? "Out of date: this cell has changed since it was run."
      : isOwn
        ? "This is only what came before the run was stopped."
        : `${isDoubted ? "May be out" : "Out"} of date: a cell above has changed.`;
    if (!this.notice.hidden && this.notice.firstChild?.textContent !== text) {
      const update = isOwn ? [] : [" ", button("Update all", this.page.update)];
      this.notice.replaceChildren(text, ...update);
    }
  }

  /** @param {Shown} shown */
  present(shown) {
    if (shown.box !== this.shown.box) this.shown.box.replaceWith(shown.box);
    this.shown = shown;
  }

  /** Show the book's own output again. */
  forget() {
    this.job?.stop();
    this.job = undefined;
    this.present(this.stored);
    say(this.message, "", "");
  }

  /** Unfold whatever hides the code, and put the caret in it. */
  visit() {
    for (let e = this.editor.area.parentElement; e; e = e.parentElement) {
      if (e instanceof HTMLDetailsElement) e.open = true;
      if (e.matches(".toggle-hidden")) find(e, ".toggle-button")?.click();
    }
    this.editor.area.focus();
    this.editor.area.scrollIntoView({ block: "center" });
  }

  async run() {
    if (this.job) return undefined;
    const [before, sources] = [this.shown, this.page.sources()];
    /** @type {Shown} Until it is whole, it is out of date. */
    let made = { box: emptyOutput(), sources, digest: "" };
    let [busy, isQuiet] = ["Running…", true];
    const timer = setTimeout(() => {
      isQuiet = false;
      say(this.message, "busy", busy);
    }, QUIET_MS);

    const request = {
      task: "cells.running.run",
      book: this.page.book,
      sources,
      cell: this.n,
    };
    const job = ask(request, (kind, text) => {
      if (kind === "restart") {
        this.present(before);
        made = { ...made, box: emptyOutput() };
      } else if (kind === "busy" || kind === "stage") {
        busy = kind === "busy" ? text : (STAGES[text] ?? "Running…");
        if (!isQuiet) say(this.message, "busy", busy);
      } else {
        this.present(made);
        if (kind === "printed") print(made.box, text);
        else show(made.box, JSON.parse(text), this.stored.box);
      }
    });
    this.job = job;
    this.page.changed();
    const result = await job.result;
    clearTimeout(timer);
    if (this.job !== job) return result;
    this.job = undefined;

    const { verdict, message, digest, blamed } = result;
    if (verdict === "ran" || verdict === "error") {
      this.present({ ...made, digest, error: message });
    }
    if (verdict === "unfetched") {
      say(
        this.message,
        verdict,
        `${message} ${remedy("Run", "this page as a notebook")}`,
      );
    } else if (verdict !== "ran") say(this.message, verdict, message);
    else if (made.box.hasChildNodes()) say(this.message, "unseen", "Done.");
    else say(this.message, verdict, "Done. This cell has no output.");
    if (blamed !== undefined) {
      this.message.append(
        button("Go to that cell", () => this.page.cells[blamed].visit()),
      );
    }
    this.page.changed();
    return result;
  }
}
