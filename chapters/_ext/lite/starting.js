// @ts-check
/* Say so on the page if Python does not start. No cell can, since none would run.

   JupyterLite starts Pyodide in a worker, whose first reply says whether it worked.
   Some failed downloads bring no reply at all, so a long silence is reported too. */
import { notify } from "./notice.js";

const PATIENCE_MS = 60_000;
const ADVICE =
  "Check your connection, and reload the page. If your network blocks Pyodide's " +
  "address (cdn.jsdelivr.net), use File ▸ Download, and run the notebook in " +
  "Jupyter on your own computer.";

/** @type {HTMLElement | undefined} */
let notice;

/** @param {string} text What went wrong. */
function tell(text) {
  notice = notify([`${text} ${ADVICE}`]);
}

/** The worker of a kernel, or any other, which is left alone. */
class WatchedWorker extends Worker {
  /** @type {number | undefined} */
  #timer;

  /**
   * @param {string | URL} url
   * @param {WorkerOptions} [options]
   */
  constructor(url, options) {
    super(url, options);
    if (String(url).includes("comlink.worker")) this.#watch();
  }

  #watch() {
    const starting = new AbortController();
    const { signal } = starting;
    /** @param {string} [cause] Why Python did not start, unless it did. */
    const finish = (cause) => {
      starting.abort();
      clearTimeout(this.#timer);
      notice?.remove();
      if (cause === undefined) return;
      tell(`Python (Pyodide) could not be fetched, so no cell can run (${cause}).`);
    };
    /** @param {MessageEvent} event */
    const hear = ({ data }) => {
      // Only Comlink's replies have an id. The rest are lines for the log.
      if (!data?.id) return;
      const failed = data.name === "throw";
      const error = data.value?.value;
      const lines = String(error?.message ?? error)
        .trim()
        .split("\n");
      finish(failed ? lines.at(-1) : undefined);
    };
    this.addEventListener("message", hear, { signal });
    this.addEventListener("error", () => finish("its worker failed"), { signal });
    this.#timer = window.setTimeout(() => {
      tell(
        "Python (Pyodide) has not arrived after a minute, and no cell can run " +
          "until it does. On a slow connection, wait. Otherwise a download failed.",
      );
    }, PATIENCE_MS);
  }

  /** @override */
  terminate() {
    clearTimeout(this.#timer);
    super.terminate();
  }
}

window.Worker = WatchedWorker;
