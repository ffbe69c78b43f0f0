// @ts-check
/* Hand tasks to Python, one at a time. It starts with the first, and Stop ends it. */
import { SITE } from "./dom.js";

/**
 * @typedef {{verdict: string, message: string} & Record<string, any>} Result
 * What Python returned. Or else the verdict is "stopped", "late", "unfetched" or
 * "failed", and `isDown` says whether Python has gone.
 */
/**
 * @typedef {(kind: string, text: string) => void} Listener
 * Hears "busy" and a sentence, "restart" when what was shown is void, and what Python
 * tells: "stage", "printed" and "shown".
 */
/**
 * @typedef {object} Job
 * @property {object} request The name of a function as `task`, and its arguments.
 * @property {Listener} listen
 * @property {Record<string, number>} limits Seconds, by stage.
 * @property {(result: Result) => void} resolve
 */

const SLOW_DOWNLOAD_MS = 45_000;
const UNABLE = "Python could not start in this browser.";
const AS_FILE =
  "Python cannot start on a page that was opened as a file. Run “make serve” in the " +
  "book's folder, and open the address that it gives.";

/** @type {Worker | undefined} */
let worker;
/** @type {Job[]} The first is under way. */
const jobs = [];
let timer = 0;

let hasRun = false;

/** Whether Python has been fetched, so that to use it again asks nothing of the reader. */
export const isFetched = () => hasRun;

/** @param {Result} result */
function finish(result) {
  clearTimeout(timer);
  hasRun = result.isDown ? hasRun && result.verdict === "stopped" : true;
  if (result.isDown || result.spoiled) {
    worker?.terminate();
    worker = undefined;
  }
  jobs.shift()?.resolve(result);
  if (jobs.length) begin();
}

/**
 * @param {string} verdict
 * @param {string} message
 */
const abandon = (verdict, message) => finish({ verdict, message, isDown: true });

/** @param {MessageEvent<{kind: string, text: string}>} event */
function hear({ data: { kind, text }, target }) {
  if (target !== worker || !jobs.length) return;
  const [{ listen, limits }] = jobs;
  if (kind === "done") return finish(JSON.parse(text));
  if (kind === "fetching") {
    const name = text.replace(/^The/, "the");
    const slow = `Still waiting for ${name}. You can wait, or press Stop.`;
    listen("restart", "");
    listen("busy", `Fetching ${name}… This is slow only the first time.`);
    clearTimeout(timer);
    timer = window.setTimeout(() => listen("busy", slow), SLOW_DOWNLOAD_MS);
    return;
  }
  if (kind === "stage") {
    const late =
      `Your code was still running after ${limits[text]} seconds, and was stopped. ` +
      "Look for an endless loop.";
    clearTimeout(timer);
    if (limits[text]) {
      timer = window.setTimeout(() => abandon("late", late), limits[text] * 1000);
    }
  }
  listen(kind, text);
}

function begin() {
  if (location.protocol === "file:") return abandon("failed", AS_FILE);
  if (!worker) {
    jobs[0].listen("busy", "Starting Python…");
    try {
      worker = new Worker(new URL("_static/runner/worker.js", SITE), {
        type: "module",
      });
    } catch {
      return abandon("unfetched", UNABLE);
    }
    worker.onmessage = hear;
    worker.onerror = ({ target }) => target === worker && abandon("unfetched", UNABLE);
  }
  worker.postMessage(jobs[0].request);
}

/**
 * @param {object} request
 * @param {Listener} listen
 * @param {Record<string, number>} limits
 */
export function ask(request, listen = () => {}, limits = {}) {
  /** @type {Job} */
  const job = { request, listen, limits, resolve() {} };
  /** @type {Promise<Result>} */
  const result = new Promise((resolve) => (job.resolve = resolve));
  if (jobs.push(job) === 1) begin();
  else listen("busy", "Waiting for other code on this page to finish…");

  function stop() {
    const place = jobs.indexOf(job);
    if (place === 0) abandon("stopped", "Stopped.");
    if (place > 0)
      jobs.splice(place, 1)[0].resolve({ verdict: "stopped", message: "Stopped." });
  }
  return { result, stop };
}

/**
 * Say what to do about a download that failed.
 * @param {string} button What to press again.
 * @param {string} otherwise What can be run elsewhere.
 */
export const remedy = (button, otherwise) =>
  `Check your connection, and press ${button} again. If your network blocks ` +
  `it, download ${otherwise}, and run it in Jupyter on your own computer.`;
