// @ts-check
/* Show what Python sends, with the markup that the book's stored outputs have. */
import { make } from "../runner/dom.js";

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
  if (open) open.append(text);
  else box.append(block("stream", text));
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
