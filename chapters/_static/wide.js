// @ts-check
/* Shrink an equation that is too wide, and mark whatever must still be scrolled. */
(() => {
  const SMALLEST = 0.7; // of an equation's size; below this it is hard to read
  const FORMULAS = ".equation-body, p span.math";
  const BOXES = `${FORMULAS}, pre, .editor, .pst-scrollable-table-container, .gm-scroll, .output`;
  const article = document.querySelector("article.bd-article");
  if (!article) return;

  /** @param {HTMLElement} box */
  function shrink(box) {
    box.style.fontSize = "";
    const room = (box.closest("p") ?? box).clientWidth;
    if (!room || box.scrollWidth <= room) return;
    const scale = (0.98 * room) / box.scrollWidth;
    box.style.fontSize = `${Math.max(scale, SMALLEST)}em`;
  }

  /** @param {HTMLElement} box */
  function mark(box) {
    const hidden = box.scrollWidth - box.clientWidth;
    const scrolls = hidden > 2 && /auto|scroll/.test(getComputedStyle(box).overflowX);
    box.classList.toggle("scrolls", scrolls);
    box.classList.toggle("more-left", scrolls && box.scrollLeft > 2);
    box.classList.toggle("more-right", scrolls && box.scrollLeft < hidden - 2);
    // An editor is scrolled by its caret.
    if (scrolls && !box.matches(".editor")) box.tabIndex = 0;
  }

  /** @param {Element} box */
  function fit(box) {
    if (!(box instanceof HTMLElement)) return;
    if (box.matches(FORMULAS)) shrink(box);
    mark(box);
  }

  // A folded box has no width until it is opened, which counts as a change of size.
  // Fitting changes a size too, so it waits until the observer has finished.
  const sizes = new ResizeObserver((changes) =>
    requestAnimationFrame(() => {
      for (const { target } of changes) fit(target);
    }),
  );
  const watch = () => {
    for (const box of article.querySelectorAll(BOXES)) sizes.observe(box);
  };
  new MutationObserver(watch).observe(article, { childList: true, subtree: true });
  watch();

  article.addEventListener(
    "scroll",
    ({ target }) =>
      target instanceof HTMLElement && target.matches(BOXES) && mark(target),
    { capture: true, passive: true },
  );
  addEventListener("load", async () => {
    await Reflect.get(window, "MathJax")?.startup?.promise;
    article.querySelectorAll(BOXES).forEach(fit);
  });
})();
