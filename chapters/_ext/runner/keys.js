// @ts-check
/* Make a text area's keys fit for a little Python. */

const INDENT = "    ";

/**
 * @param {HTMLTextAreaElement} area
 * @param {() => void} submit
 */
export function bindKeys(area, submit) {
  let leaving = false;

  /** @param {number} at */
  const lineStart = (at) => area.value.slice(0, at).lastIndexOf("\n") + 1;
  const beforeCaret = () =>
    area.value.slice(lineStart(area.selectionStart), area.selectionStart);

  /** @param {string} text What replaces the selection. */
  function type(text) {
    // Only this old command keeps the browser's Undo working.
    if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
    area.setRangeText(text, area.selectionStart, area.selectionEnd, "end");
    area.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /** @param {boolean} outwards */
  function indent(outwards) {
    const { selectionStart: from, selectionEnd: to } = area;
    if (from === to && !outwards) {
      type(INDENT.slice(beforeCaret().length % INDENT.length));
      return;
    }
    const start = lineStart(from);
    const end = start + area.value.slice(start).search(/\n|$/);
    const old = area.value.slice(start, Math.max(to, end));
    const moved = outwards
      ? old.replace(/^ {1,4}/gm, "")
      : old.replace(/^(?=.)/gm, INDENT);
    if (moved === old) return;
    area.setSelectionRange(start, start + old.length);
    type(moved);
    const last = Math.max(start, to + moved.length - old.length);
    area.setSelectionRange(from === to ? last : start, last);
  }

  area.addEventListener("keydown", (event) => {
    event.stopPropagation(); // the theme turns the page on an arrow key
    const command = event.ctrlKey || event.metaKey;
    if (event.key === "Enter" && (command || event.shiftKey)) {
      event.preventDefault();
      submit();
    } else if (event.key === "Tab" && !leaving && !command && !event.altKey) {
      event.preventDefault();
      indent(event.shiftKey);
    }
    if (event.key !== "Shift") leaving = event.key === "Escape";
  });
  // A reader who is only tabbing through the page is not held up.
  area.addEventListener("focus", () => (leaving = true));
  area.addEventListener("click", () => (leaving = false));

  // A phone's keyboard names no keys, but it does say what is about to be typed.
  area.addEventListener("beforeinput", (event) => {
    const line = beforeCaret();
    const { selectionStart: from, selectionEnd: to } = area;
    if (event.inputType === "insertLineBreak") {
      event.preventDefault();
      const opens = /^[^#]*[:([{]\s*(#.*)?$/.test(line);
      type(`\n${" ".repeat(line.search(/\S|$/))}${opens ? INDENT : ""}`);
    } else if (
      event.inputType === "insertText" &&
      /^[“”„‘’‚]$/.test(event.data ?? "")
    ) {
      event.preventDefault();
      type(/[“”„]/.test(event.data ?? "") ? '"' : "'");
    } else if (event.inputType === "deleteContentBackward" && from === to) {
      if (/^( {4})+$/.test(line)) area.setSelectionRange(from - INDENT.length, to);
    }
  });
}
