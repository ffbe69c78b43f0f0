// @ts-check
/* Make a block of code editable where it stands.

   A text area with invisible letters lies exactly over the coloured code. So the caret,
   selection, Undo and a phone's keyboard are all the browser's own. */
import { make } from "./dom.js";
import { highlighted } from "./highlight.js";
import { bindKeys } from "./keys.js";

// An iPhone zooms in on small type when it is tapped. This stops that, but not a pinch.
if (CSS.supports("-webkit-touch-callout", "none")) {
  for (const meta of document.querySelectorAll("meta[name=viewport]")) {
    meta.setAttribute("content", `${meta.getAttribute("content")}, maximum-scale=1`);
  }
}

export class Editor {
  /**
   * @param {HTMLElement} pre
   * @param {HTMLTextAreaElement} area It holds the code that `pre` shows.
   * @param {() => void} submit
   */
  constructor(pre, area, submit) {
    const sheet = make("div", { className: "editor-sheet" });
    this.frame = make("div", { className: "editor" }, sheet);
    this.pre = pre;
    this.area = area;
    pre.replaceWith(this.frame);
    sheet.append(pre, area);
    pre.ariaHidden = "true";
    pre.removeAttribute("tabindex");
    for (const name of ["autocomplete", "autocapitalize", "autocorrect"]) {
      area.setAttribute(name, "off");
    }
    area.spellcheck = false;
    bindKeys(area, submit);
    area.addEventListener("input", () => this.open());
    // The lines must not move until a click has placed the caret.
    area.addEventListener("focus", () => setTimeout(() => this.open()));
    area.addEventListener("scroll", () => area.scrollTo(0, 0));
  }

  /** Wrap and number the lines, as they are while a reader works on them. */
  open() {
    this.pre.replaceChildren(...highlighted(this.area.value));
    this.frame.classList.add("editor-open");
  }

  get code() {
    return this.area.value;
  }

  set code(code) {
    if (code === this.area.value) return;
    this.area.value = code;
    this.open();
  }
}
