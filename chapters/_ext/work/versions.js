// @ts-check
/* All else that is stored: edited cells, other versions, and notebooks. */
import { addressOf, LITE } from "../lite/drive.js";
import { button, counted, make } from "../runner/dom.js";
import { accepted, answers, edits, same } from "../runner/store.js";
import { addressIn, chapters, shown, titleOf } from "./book.js";

const exercises = chapters.flatMap((chapter) => chapter.exercises);

/**
 * @param {import("../runner/store.js").Store} store
 * @param {string} name
 * @param {Node | string} title
 * @param {Record<string, string>} [labels]
 */
const kept = (store, name, title, labels) =>
  (store.get(name).kept ?? []).map((typed) => {
    const use = button("Use this version", () => {
      store.replace(name, typed);
      store.recall();
    });
    const heading = make(
      "p",
      {},
      typeof title === "string" ? title : title.cloneNode(true),
      same(typed, accepted(store.get(name))) ? " (✓ checked, and correct)" : "",
    );
    return make("div", { className: "work-entry" }, heading, shown(typed, labels), use);
  });

/** @param {string} name */
function cellLink(name) {
  const [page, id] = name.split(" ");
  const title = titleOf(page);
  return title
    ? make("a", { href: addressIn(page, id) }, `A cell of ${title}`)
    : "A cell";
}

/**
 * @param {string} noun
 * @param {HTMLElement[]} entries
 */
function folded(noun, entries) {
  const id = `work-${noun.replaceAll(" ", "-")}`;
  const open = !!document.querySelector(`#${id}[open]`);
  const summary = make("summary", {}, counted(entries.length, noun));
  return entries.length ? [make("details", { id, open }, summary, ...entries)] : [];
}

/** @param {import("../lite/drive.js").Stored[]} files */
export function versions(files) {
  const edited = [...edits.entries].flatMap(([name, { typed }]) =>
    typed
      ? [
          make(
            "div",
            { className: "work-entry" },
            make("p", {}, cellLink(name)),
            shown(typed),
          ),
        ]
      : [],
  );
  const others = [
    ...[...answers.entries.keys()].flatMap((name) => {
      const labels = exercises.find(({ number }) => number === name)?.labels;
      return kept(answers, name, `Exercise ${name}`, labels);
    }),
    ...[...edits.entries.keys()].flatMap((name) => kept(edits, name, cellLink(name))),
  ];
  const links = files
    .filter(({ type }) => type !== "directory")
    .map(({ path, type }) => {
      const href =
        type === "notebook" ? addressOf(path) : new URL("tree/index.html", LITE).href;
      return make(
        "p",
        { className: "work-entry" },
        make("a", { href, target: "_blank" }, path),
      );
    });
  const parts = [
    ...folded("edited cell", edited),
    ...folded("other version", others),
    ...folded("notebook file", links),
  ];
  return parts.length ? parts : [make("p", {}, "Nothing else is stored yet.")];
}
