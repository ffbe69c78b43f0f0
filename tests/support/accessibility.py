"""Scan a page with axe, which is slow, so that nothing is judged twice."""

from axe_playwright_python.sync_playwright import Axe

# Text in the same colours, size and weight has the same contrast, and a chapter has
# thousands of such pieces. So a few of each kind stand for the rest.
SAMPLES = """(root) => {
  const kinds = new Map();
  for (const element of document.querySelectorAll(`${root}, :is(${root}) *`)) {
    const texts = [...element.childNodes].filter((node) => node instanceof Text);
    const text = texts.map((node) => node.data).join("").trim() || element.value;
    if (!text || !element.checkVisibility({visibilityProperty: true})) continue;
    const {color, fontSize, fontWeight} = getComputedStyle(element);
    // axe passes over lone letters and signs, and what is scrolled out of sight.
    const hidden = element.getBoundingClientRect().right > innerWidth;
    const kind = [color, fontSize, fontWeight, /\\w\\w/.test(text), hidden];
    for (let box = element; box; box = box.parentElement) {
      const {backgroundColor, opacity} = getComputedStyle(box);
      if (backgroundColor !== "rgba(0, 0, 0, 0)" || opacity !== "1")
        kind.push(backgroundColor, opacity);
    }
    kinds.set(`${kind}`, [...(kinds.get(`${kind}`) ?? []), element]);
  }
  // Whether a link stands out depends on its neighbours, so each is judged.
  const links = document.querySelectorAll(`:is(${root}) a[href]`);
  return [...[...kinds.values()].flatMap((all) => [all[0], all.at(-1)]), ...links];
}"""

# Preloading would fetch the theme's imported styles from a wrong address.
SCAN = """async ([context, options]) => {
  const settings = {resultTypes: ["violations"], preload: false, ...options};
  const {violations} = await axe.run(context, settings);
  return violations
    .filter(({impact}) => ["serious", "critical"].includes(impact))
    .flatMap(({id, nodes}) =>
      nodes.slice(0, 3).map(({html}) => `${id}: ${html.slice(0, 120)}`));
}"""
BY_COLOUR = ["color-contrast", "link-in-text-block"]


def _scan(page, context, options):
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    return page.evaluate(SCAN, [context, options])


def markup_faults(page, root):
    """Return the serious faults under `root` that do not depend on its colours."""
    return _scan(page, root, {"rules": {r: {"enabled": False} for r in BY_COLOUR}})


def scrolling_faults(page, root):
    """Return the one kind of those that depends on the width of the window."""
    return _scan(page, root, {"runOnly": ["scrollable-region-focusable"]})


def colour_faults(page, root):
    """Return the faults of colour, in the mode that the page is in."""
    return _scan(page, page.evaluate_handle(SAMPLES, root), {"runOnly": BY_COLOUR})
