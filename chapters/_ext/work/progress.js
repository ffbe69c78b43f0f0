// @ts-check
/* Each chapter's ticks, and a way to carry its answers into its workbook. */
import { addressOf, LITE, withFiles } from "../lite/drive.js";
import { button, make, say } from "../runner/dom.js";
import { ask } from "../runner/python.js";
import { answers, isDone } from "../runner/store.js";
import { addressIn, chapters, downloadLink, isBegun, titleOf } from "./book.js";

/** @typedef {import("./book.js").Chapter} Chapter */

/** @param {import("./book.js").Exercise[]} exercises */
function tally(exercises) {
  const done = exercises.filter(({ number }) => isDone(answers.get(number)));
  return `${done.length} of ${exercises.length} done`;
}

/**
 * @param {Chapter} chapter
 * @param {HTMLElement} message
 */
async function carry({ workbook }, message) {
  if (message.dataset.kind === "busy") return;
  const again = "Check your connection, and try again.";
  say(message, "busy", "Copying…");
  const notebook = await fetch(new URL(`files/${workbook}`, LITE), {
    cache: "no-cache",
  })
    .then((reply) => reply.json())
    .catch(() => undefined);
  if (!notebook)
    return say(message, "failed", `The workbook could not be fetched. ${again}`);
  const request = {
    task: "answers.workbook.filled",
    notebook,
    saved: answers.allTyped(),
  };
  const job = ask(
    request,
    (kind, text) => kind === "busy" && say(message, kind, text),
    {
      student: 30,
    },
  );
  const { verdict, message: cause, notebook: content } = await job.result;
  if (!content) return say(message, verdict, `${cause} ${again}`);

  const now = new Date().toISOString();
  const file = {
    path: workbook,
    name: workbook,
    type: "notebook",
    format: "json",
    content,
    created: now,
    last_modified: now,
    writable: true,
    size: JSON.stringify(content).length,
    mimetype: "application/x-ipynb+json",
  };
  const path = await withFiles((_, drive) => drive.putBeside(file, "my answers")).catch(
    () => "",
  );
  const links = [downloadLink(path || workbook, content, "Download it")];
  if (path)
    links.unshift(make("a", { href: addressOf(path), target: "_blank" }, "Open it"));
  message.dataset.kind = "correct";
  const text = `Your answers are in a new copy of the workbook${path && `, ${path}`}.`;
  message.replaceChildren(make("p", {}, text, ...links.flatMap((a) => [" ", a, "."])));
  document.dispatchEvent(new Event("files"));
}

/** @param {Chapter} chapter */
function row(chapter) {
  const links = chapter.exercises.map((exercise) => {
    const { number } = exercise;
    const done = isDone(answers.get(number));
    const [className, text] = done
      ? ["answer-done", `✓ ${number}`]
      : isBegun(exercise)
        ? ["work-begun", `${number} begun`]
        : ["", number];
    const href = addressIn(chapter.page, `ex-${number.replace(".", "-")}`);
    return make("li", {}, make("a", { href, className }, text));
  });
  const message = make("div", { className: "run-message", role: "status" });
  const copy = button("Copy into the workbook", () => carry(chapter, message));
  copy.hidden = !chapter.exercises.some(isBegun);
  const title = titleOf(chapter.page);
  return make(
    "div",
    { className: "answer-progress work-chapter", role: "group", ariaLabel: title },
    make(
      "p",
      {},
      make("b", {}, title ?? ""),
      make("span", {}, tally(chapter.exercises)),
    ),
    make("ul", {}, ...links),
    copy,
    message,
  );
}

export function progress() {
  const total = `In the whole book, ${tally(chapters.flatMap((c) => c.exercises))}`;
  return [make("p", { className: "answer-count" }, total), ...chapters.map(row)];
}
