// @ts-check
/* Make elements. Whatever is passed as a string stays text, and is never markup. */

/** The address of the book's top folder, which is two above the script's. */
export const SITE = new URL(
  "../..",
  /** @type {HTMLScriptElement} */ (document.currentScript).src,
);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties).append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 */
export const button = (label, onclick, className = "") =>
  make("button", { type: "button", className, onclick }, label);

/**
 * Return an element that the page is known to have.
 * @param {ParentNode} parent
 * @param {string} selector
 */
export const find = (parent, selector) =>
  /** @type {HTMLElement} */ (parent.querySelector(selector));

/**
 * @param {number} number
 * @param {string} noun
 */
export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** @param {Element} pre Make long text scroll in a box of its own. */
export function confine(pre) {
  pre.classList.add("run-long");
  pre.setAttribute("tabindex", "0");
}

/**
 * Put a message in a `.run-message`. Its indented lines are code.
 * @param {HTMLElement} box
 * @param {string} kind
 * @param {string} text
 */
export function say(box, kind, text) {
  box.dataset.kind = kind;
  if (box.textContent === text) return;
  const pieces = text.split(/((?:\n {2}.*)+)/).map((piece, n) => {
    if (n % 2 === 0) return make("p", {}, piece.trim());
    // Code that is pasted elsewhere must begin at the margin.
    const margin = Math.min(...(piece.match(/\n +/g) ?? []).map((gap) => gap.length));
    const code = piece.replace(/\n +/g, (gap) => `\n${gap.slice(margin)}`).slice(1);
    const pre = make("pre", {}, code);
    if (code.length > 400) confine(pre);
    return pre;
  });
  box.replaceChildren(...pieces.filter((piece) => piece.textContent));
}
