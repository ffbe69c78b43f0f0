// @ts-check
/* What contents.py says of the book, and what the parts of the page share. */
import { find, make, SITE } from "../runner/dom.js";
import { answers, isEmpty, same } from "../runner/store.js";

/** @typedef {{number: string, template: string, labels: Record<string, string>}} Exercise */
/** @typedef {{page: string, workbook: string, exercises: Exercise[]}} Chapter */

/** @type {{titles: Record<string, string>, chapters: Chapter[]}} */
const contents = JSON.parse(find(document, "#book-contents").textContent ?? "");
export const chapters = contents.chapters;

/** @param {string} page */
export const titleOf = (page) =>
  Object.hasOwn(contents.titles, page) ? contents.titles[page] : undefined;

/**
 * @param {string} page
 * @param {string} id
 */
export const addressIn = (page, id) => new URL(`${page}.html#${id}`, SITE).href;

/** @param {Exercise} exercise */
export function isBegun({ number, template }) {
  const { typed } = answers.get(number);
  return !isEmpty(typed) && !same(typed, { code: template });
}

/**
 * Show what was typed: code as it stands, and each value beside its box's label.
 * @param {import("../runner/store.js").Typed} typed
 * @param {Record<string, string>} labels
 */
export function shown(typed, labels = {}) {
  if ("code" in typed) return make("pre", {}, typed.code.trimEnd());
  const lines = Object.entries(typed).map(([name, text]) => {
    const label = Object.hasOwn(labels, name) ? labels[name] : name;
    const value = text === "True" ? "Yes" : text === "False" ? "No" : text.trim();
    return make("li", {}, `${label}: `, make("b", {}, value || "—"));
  });
  return make("ul", {}, ...lines);
}

/**
 * @param {string} name
 * @param {unknown} contents
 */
export function downloadLink(name, contents, label = name) {
  const blob = new Blob([JSON.stringify(contents, null, 1)], {
    type: "application/json",
  });
  return make("a", { href: URL.createObjectURL(blob), download: name }, label);
}
