// @ts-check
/* Look after the open notebook, through the application that JupyterLite exposes. */
import { button, make } from "../runner/dom.js";
import { isTheBooks, makeWay } from "./copies.js";
import { addressOf, claim, claimKey, LITE } from "./drive.js";
import { dismiss, notify } from "./notice.js";

/** @typedef {any} Jupyter One of JupyterLab's objects, whose types are not installed. */

const GRACE_MS = 1000; // for a cell to end by itself after Stop

/**
 * Save when the reader turns away, and leave the notebook to the tab that opened it last.
 * @param {Jupyter} context
 */
function keepSaved(context) {
  const save = () => context.model.dirty && context.save();
  window.addEventListener("blur", save);
  document.addEventListener("visibilitychange", save);

  window.addEventListener("storage", (event) => {
    if (
      event.key !== claimKey(context.path) ||
      document.querySelector("#notebook-left")
    )
      return;
    context.save = async () => (context.model.dirty = false);
    const text =
      "This notebook is now open in another tab, with all that you did here.";
    const back = button("Work here instead", () => {
      context.model.dirty = false;
      location.reload();
    });
    const cover = make("dialog", { id: "notebook-left" }, make("p", {}, text), back);
    cover.onclose = () => cover.showModal();
    document.body.appendChild(cover).showModal();
  });
  claim(context.path);

  context.pathChanged.connect(() => {
    claim(context.path);
    // Jupyter goes on to give a renamed notebook an address that only a server knows.
    const mend = () => history.replaceState(history.state, "", addressOf(context.path));
    const push = history.pushState;
    history.pushState = mend;
    mend();
    setTimeout(() => (history.pushState = push), GRACE_MS);
  });
}

/**
 * Make Stop stop, and say what a new Python has not yet run.
 * @param {Jupyter} app
 * @param {Jupyter} panel
 */
function watchKernel(app, panel) {
  const { sessionContext: session, content: notebook } = panel;
  /** @type {Set<string>} The code that this Python has run, the latest last. */
  const ran = new Set();
  /** @returns {Jupyter[]} */
  const codeCells = () => [...notebook.widgets].filter((c) => c.model.type === "code");
  /** @param {Jupyter} cell */
  const codeOf = (cell) => cell.model.sharedModel.getSource();

  /** @param {string} name Offer to run the cells above, if one of them may make it. */
  function offerCellsAbove(name) {
    const cells = codeCells();
    const place = cells.findIndex((cell) => codeOf(cell) === [...ran].at(-1));
    const unrun = cells.slice(0, Math.max(place, 0)).filter((c) => !ran.has(codeOf(c)));
    if (!unrun.some((cell) => codeOf(cell).split(/\W+/).includes(name))) return;
    const run = button("Run from the top to this cell", async () => {
      dismiss();
      notebook.activeCellIndex = notebook.widgets.indexOf(cells[place]);
      await app.commands.execute("notebook:run-all-above");
      notebook.activeCellIndex = notebook.widgets.indexOf(cells[place]);
      await app.commands.execute("notebook:run-cell");
    });
    const why =
      "Python starts afresh each time that the page is loaded or it is stopped.";
    notify([`“${name}” comes from a cell above, which has not been run. ${why}`], run);
  }

  /** Cells that waited behind an error or a Stop will never run. */
  function clearWaiting() {
    if (session.session?.kernel?.status !== "idle") return;
    for (const { model } of codeCells()) model.executionState = "idle";
  }

  let timer = 0;
  session.statusChanged.connect(
    (/** @type {Jupyter} */ _, /** @type {string} */ now) => {
      if (now.endsWith("starting")) ran.clear();
      clearTimeout(timer);
      if (now === "idle") timer = window.setTimeout(clearWaiting, GRACE_MS);
    },
  );
  session.iopubMessage.connect(
    (/** @type {Jupyter} */ _, /** @type {Jupyter} */ news) => {
      const { code, ename, evalue } = news.content;
      if (news.header.msg_type === "execute_input") {
        ran.delete(code);
        ran.add(code);
      } else if (/NameError|ModuleNotFoundError/.test(ename)) {
        offerCellsAbove(/'(\w+)'/.exec(evalue)?.[1] ?? "?");
      }
    },
  );
  app.commands.commandExecuted.connect(
    async (/** @type {Jupyter} */ _, /** @type {{id: string}} */ { id }) => {
      if (!/^notebook:interrupt/.test(id) && id !== "kernelmenu:interrupt") return;
      const [kernel, count] = [session.session?.kernel, ran.size];
      await new Promise((resolve) => setTimeout(resolve, GRACE_MS));
      if (kernel?.status !== "busy" || ran.size !== count) return;
      await session.restartKernel();
      notify([
        "Stopped. In a browser that takes a new Python, so the cells above must be run " +
          "again. What you typed is unchanged.",
      ]);
    },
  );
}

/**
 * Give the File menu's entry, which site.py puts there, something to do.
 * @param {Jupyter} app
 * @param {Jupyter} context
 */
function offerOriginal(app, context) {
  app.commands.addCommand("genmcf:original", {
    label: "Start Again, and Keep My Copy",
    isVisible: () => isTheBooks(context.path),
    async execute() {
      await context.save();
      context.save = async () => {};
      await makeWay(({ path }) => path === context.path);
      context.model.dirty = false;
      location.reload();
    },
  });
}

// The application announces itself only by appearing.
const looking = setInterval(async () => {
  const app = Reflect.get(window, "jupyterapp");
  const panel = app?.shell.currentWidget;
  if (!panel?.sessionContext) return;
  clearInterval(looking);
  await panel.context.ready;
  keepSaved(panel.context);
  watchKernel(app, panel);
  offerOriginal(app, panel.context);
}, 200);
if (!location.pathname.startsWith(`${LITE.pathname}notebooks/`)) clearInterval(looking);
