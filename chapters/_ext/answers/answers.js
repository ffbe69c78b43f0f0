// @ts-check
/* The boxes under the exercises: keep what is typed, have it checked, count the ticks. */
import { find, say } from "../runner/dom.js";
import { Editor } from "../runner/editor.js";
import { ask, remedy } from "../runner/python.js";
import { accepted, answers, isDone, isEmpty, same, UNSAVED } from "../runner/store.js";

const LIMITS = { student: 30, book: 180 }; // seconds for a student's lines, and a check
const forms = [...document.forms].filter((form) => form.matches(".answer"));

/** Show a tick wherever a box holds an answer that earned one. */
function showTicks() {
  const progress = find(document, ".answer-progress");
  let count = 0;
  for (const form of forms) {
    const number = form.dataset.exercise ?? "";
    const done = isDone(answers.get(number));
    count += Number(done);
    find(form, ".answer-tick").hidden = !done;
    form.closest(".exercise")?.classList.toggle("answer-done", done);
    const link = find(progress, `[data-exercise="${number}"]`);
    link.classList.toggle("answer-done", done);
    link.textContent = done ? `✓ ${number}` : number;
  }
  const summary = `${count} of ${forms.length} done`;
  find(progress, ".answer-count").textContent = summary;
  if (!answers.isSaving) find(progress, ".answer-storage").textContent = UNSAVED;
  progress.hidden = false;
  return summary;
}

/** @param {HTMLFormElement} form */
function equip(form) {
  const number = form.dataset.exercise ?? "";
  const [check, stop, reset, back, printed, result] =
    "check stop reset back printed result"
      .split(" ")
      .map((name) => find(form, `.answer-${name}`));
  const boxes = /** @type {HTMLInputElement[]} */ ([
    ...form.querySelectorAll("[name]"),
  ]);
  const area = form.querySelector("textarea");
  const editor =
    area &&
    new Editor(find(form, ".answer-editor pre"), area, () => form.requestSubmit());
  const typedNow = () => Object.fromEntries(boxes.map((box) => [box.name, box.value]));
  const blank = Object.fromEntries(
    boxes.map((box) => [box.name, box.defaultValue ?? ""]),
  );
  /** @type {ReturnType<typeof ask> | undefined} */
  let job;

  function clearPrinted() {
    printed.replaceChildren();
    printed.hidden = true;
  }

  /** Return what Reset took away, for as long as the template is untouched. */
  const discarded = () =>
    same(typedNow(), blank) ? answers.get(number).kept?.at(-1) : undefined;

  function showState() {
    const saved = answers.get(number);
    if (!job && document.activeElement === stop) check.focus();
    stop.hidden = !job;
    check.ariaDisabled = String(!!job);
    back.hidden = !saved.earned || isDone(saved) || same(accepted(saved), discarded());
    reset?.replaceChildren(discarded() ? "Undo reset" : "Reset");
    // Advice is still of use while the answer is mended, but only a tick goes with praise.
    const kind = result.dataset.kind ?? "";
    if (kind && kind !== "busy" && isDone(saved) !== (kind === "correct")) {
      const isAboutThis = same(JSON.parse(result.dataset.about ?? "{}"), typedNow());
      if (kind === "correct" || !isAboutThis) say(result, "", "");
    }
    return showTicks();
  }

  /** Show what is stored, which another tab may have changed. */
  function recall() {
    const [typed, before] = [{ ...blank, ...answers.get(number).typed }, typedNow()];
    if (editor) editor.code = typed.code;
    for (const box of boxes)
      if (box.value !== typed[box.name]) box.value = typed[box.name];
    if (!same(before, typedNow()) && !job) {
      say(result, "", "");
      clearPrinted();
    }
    showState();
  }

  /** @param {import("../runner/store.js").Typed} typed */
  async function judge(typed) {
    const saved = { ...answers.allTyped(), [number]: typed };
    say(result, "busy", "Checking…");
    job = ask(
      { task: "answers.running.attempt", number, saved },
      (kind, text) => {
        if (kind === "restart") clearPrinted();
        else if (kind !== "printed")
          say(result, "busy", kind === "busy" ? text : "Checking…");
        else Object.assign(printed, { hidden: false }).append(text);
      },
      LIMITS,
    );
    showState();
    const { verdict, message } = await job.result;
    job = undefined;

    const isJudged = !["stopped", "unfetched", "failed"].includes(verdict);
    if (verdict === "correct") answers.save(number, { earned: JSON.stringify(typed) });
    else if (isJudged && same(accepted(answers.get(number)), typed)) {
      answers.save(number, { earned: undefined });
    }
    const summary = showState();
    if (isJudged && !same(typed, typedNow())) {
      return say(result, "blank", "Your answer changed meanwhile. Press Check again.");
    }
    /** @type {Record<string, string>} */
    const more = {
      correct: `${message.includes("\n") ? "\n" : " "}That is ${summary} in this chapter.`,
      stopped: " Nothing was checked.",
      unfetched: ` Your answer has not been checked. ${remedy("Check", "the workbook")}`,
    };
    result.dataset.about = JSON.stringify(typed);
    say(
      result,
      verdict,
      message + (more[verdict] ?? "") + (answers.isSaving ? "" : `\n${UNSAVED}`),
    );
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (job) return;
    clearPrinted();
    if (isEmpty(typedNow())) say(result, "blank", "No answer yet. Type yours above.");
    else judge(typedNow());
  });
  form.addEventListener("input", () => {
    answers.save(number, { typed: typedNow() });
    if (result.dataset.kind === "partly") say(result, "", "");
    showState();
  });
  // The theme turns the page on an arrow key, and searches on a slash.
  form.addEventListener("keydown", (event) => event.stopPropagation());
  stop.addEventListener("click", () => job?.stop());
  reset?.addEventListener("click", () => {
    if (discarded() || !same(typedNow(), blank)) answers.replace(number, discarded());
    recall();
  });
  back.addEventListener("click", () => {
    answers.replace(number, accepted(answers.get(number)));
    recall();
    check.focus();
  });
  answers.addEventListener("change", recall);

  editor?.open();
  recall();
  form.hidden = false;
  form.closest(".exercise")?.classList.add("answer-live");
}

forms.forEach(equip);
