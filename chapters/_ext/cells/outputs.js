// @ts-check
/* Show what Python sends, with the markup that the book's stored outputs have. */
import { confine, find, make } from "../runner/dom.js";

const LONG = 60; // lines

/**
 * @param {string} kind
 * @param {string} text
 */
const block = (kind, text) =>
  make(
    "div",
    { className: `output ${kind} highlight-myst-ansi notranslate` },
    make("div", { className: "highlight" }, make("pre", {}, text)),
  );

export const emptyOutput = () =>
  make("div", { className: "cell_output docutils container" });

/**
 * @param {HTMLElement} box
 * @param {string} text
 */
export function print(box, text) {
  const open = box.querySelector(":scope > .stream:last-child pre");
  const pre = open ?? find(box.appendChild(block("stream", "")), "pre");
  pre.append(text);
  if ((pre.textContent ?? "").split("\n").length > LONG) confine(pre);
}

/**
 * @param {HTMLElement} box
 * @param {{text?: string, html?: string, png?: string, width?: number}} output
 * @param {HTMLElement} stored The book's own output, whose caption a picture takes.
 */
export function show(box, { text, html, png, width }, stored) {
  if (html) {
    // Only the library's displays come as HTML. A fragment runs a live figure's script.
    const contents = document.createRange().createContextualFragment(html);
    box.append(make("div", { className: "output text_html" }, contents));
  } else if (png) {
    const src = `data:image/png;base64,${png}`;
    const image = make("img", { src, alt: "The picture that this cell's code drew." });
    image.style.width = `${width}px`;
    const figure = make("figure", { className: "align-default" }, image);
    const caption = stored.querySelector("figcaption");
    if (caption && !box.querySelector("figure")) {
      figure.id = caption.parentElement?.id ?? "";
      figure.append(caption.cloneNode(true));
    }
    box.append(figure);
  } else {
    box.append(block("text_plain", text ?? ""));
  }
}
