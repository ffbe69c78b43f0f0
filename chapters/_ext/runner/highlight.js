// @ts-check
/* Colour Python with the classes that Pygments gave the page's code. */
import { make } from "./dom.js";

/** @param {string} list */
const words = (list) => `\\b(?:${list.replaceAll(" ", "|")})\\b`;

const TOKENS = Object.entries({
  c1: "#.*",
  s2: String.raw`(?:\b[rbfRBF]{1,2})?(?:"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:\\.|[^"\n])*"?|'(?:\\.|[^'\n])*'?)`,
  kc: words("True False None"),
  ow: words("and in is not or"),
  k: words(
    "as assert break class continue def del elif else except finally for from global " +
      "if import lambda nonlocal pass raise return try while with yield",
  ),
  nb: words(
    "abs all any dict enumerate float int isinstance len list map max min next print " +
      "range reversed round set sorted str sum tuple zip",
  ),
  n: String.raw`[\p{L}_][\p{L}\p{N}_]*`,
  mi: String.raw`\d[\d_]*\.?\d*(?:e-?\d+)?`,
  o: "[-+*/%=<>!&|^~@.]+",
  p: String.raw`[()[\]{},:;]+`,
});
const TOKEN = new RegExp(`${TOKENS.map(([, t]) => `(${t})`).join("|")}|[^]`, "gu");

/**
 * Return an element for each line, with its line break.
 * @param {string} code
 */
export function highlighted(code) {
  const lines = [make("span", { className: "editor-line" })];
  for (const found of code.matchAll(TOKEN)) {
    let [className] = TOKENS[found.slice(1).findIndex(Boolean)] ?? [""];
    if (code.endsWith("def ", found.index)) className = "nf";
    found[0].split("\n").forEach((text, n) => {
      if (n) lines.push(make("span", { className: "editor-line" }));
      lines.at(-1)?.append(className ? make("span", { className }, text) : text);
    });
  }
  for (const line of lines) line.append("\n");
  return lines;
}
