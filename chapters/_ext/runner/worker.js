// @ts-check
/* Run tasks in Pyodide, away from the page, which can end this worker at any time.

   Pyodide's address and the site's own wheels are read from JupyterLite's settings, so
   code meets the same Python here as in a workbook. */

/**
 * @typedef {object} Pyodide The little of it that is used here.
 * @property {(code: string) => any} runPython
 * @property {(name: string) => any} pyimport
 * @property {(name: string, options: object) => Promise<unknown>} loadPackage
 * @property {(data: ArrayBuffer, format: string, options: object) => void} unpackArchive
 * @property {Record<"cwd" | "mkdirTree" | "writeFile", Function>} FS
 * @property {{packages: Record<string, {file_name: string, imports: string[]}>}} lockfile
 */

const LITE = new URL("../../lite/", import.meta.url);
const DATA = "data/";
const KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel";
// A Pyodide that lacks one of these is at fault, and the reader's code is not.
const EXPECTED = ["highspy", "matplotlib", "numpy", "PIL", "scipy"];

/**
 * @param {string} kind
 * @param {string} text
 */
function tell(kind, text) {
  self.postMessage({ kind, text });
}

class Unfetched extends Error {}

/**
 * Wait for a download, saying what it is, and name it again if it fails.
 * @template T
 * @param {string} what
 * @param {() => Promise<T>} download
 */
async function fetching(what, download) {
  tell("fetching", what);
  try {
    return await download();
  } catch (cause) {
    throw new Unfetched(`${what} could not be fetched.`, { cause });
  }
}

/** @param {URL} url The site's files keep their names when they are corrected. */
async function fetched(url) {
  const reply = await fetch(url, { cache: "no-cache" });
  if (!reply.ok) throw new Error(`${url} gave ${reply.status}`);
  return reply;
}

/** @param {URL} url */
const json = async (url) => (await fetched(url)).json();

/**
 * @param {URL} address
 * @returns {Promise<Pyodide>}
 */
async function load(address) {
  const { loadPyodide } = await import(address.href);
  // Pyodide only logs a failure to fetch its WebAssembly, and then waits for ever.
  const instantiate = WebAssembly.instantiateStreaming;
  const failure = new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = (...given) => {
      const made = instantiate(...given);
      made.catch(reject);
      return made;
    };
  });
  return Promise.race([loadPyodide({ env: { MPLBACKEND: "agg" } }), failure]);
}

async function start() {
  const index = new URL("pypi/all.json", LITE);
  const [ours, lite, wheels] = await fetching("The book's code", () =>
    Promise.all([
      json(new URL("runtime.json", import.meta.url)),
      json(new URL("jupyter-lite.json", LITE)),
      json(index),
    ]),
  );
  /** @param {string} name */
  const wheel = (name) => {
    const [{ url }] = Object.values(wheels[name].releases).flat();
    return new URL(url, index);
  };
  const library = fetched(wheel("genmcf")).then((reply) => reply.arrayBuffer());
  library.catch(() => {}); // it is waited for below

  const settings = lite["jupyter-config-data"].litePluginSettings?.[KERNEL];
  const address = new URL(settings?.pyodideUrl ?? ours.pyodideUrl, LITE);
  const pyodide = await fetching(`Python (from ${address.host})`, () => load(address));
  const home = pyodide.FS.cwd();
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  await fetching("The package genmcf", async () =>
    pyodide.unpackArchive(await library, "zip", { extractDir }),
  );

  /**
   * @param {string} path
   * @param {string | Uint8Array} contents
   */
  function write(path, contents) {
    pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    pyodide.FS.writeFile(path, contents);
  }
  /** @param {{modules: Record<string, string>}} file */
  function writeModules({ modules }) {
    for (const [name, code] of Object.entries(modules))
      write(`${extractDir}/${name}`, code);
  }
  writeModules(ours);

  /** @type {Map<string, string[]>} What to load, for each module that can be had. */
  const sources = new Map([DATA, ...EXPECTED].map((name) => [name, [name]]));
  const { packages } = pyodide.lockfile;
  for (const [name, { imports }] of Object.entries(packages)) {
    for (const module of imports) sources.set(module, [name]);
  }
  // Asked for by name, NetworkX would bring NumPy and Matplotlib with it.
  sources.set("networkx", [new URL(packages.networkx.file_name, address).href]);
  sources.set("openpyxl", [wheel("et-xmlfile").href, wheel("openpyxl").href]);

  /** @param {string} module */
  async function install(module) {
    /** @type {string[]} A failed download is reported here, and does not throw. */
    const faults = [];
    const options = { errorCallback: faults.push.bind(faults), messageCallback() {} };
    for (const source of sources.get(module) ?? []) {
      await pyodide.loadPackage(source, options);
    }
    if (faults.length) throw new Error(faults.join("\n"));
  }

  /** Copy the chapters' files to where a workbook finds them. */
  async function copyData() {
    for (const path of ours.data) {
      const reply = await fetched(new URL(`files/${path}`, LITE));
      write(`${home}/${path}`, new Uint8Array(await reply.arrayBuffer()));
    }
  }

  const { serve } = pyodide.pyimport("runner.execution");
  /** @type {object | undefined} */
  let exercises;

  /** @param {{task: string, book?: object}} request */
  return async (request) => {
    if (request.task.startsWith("answers.")) {
      exercises ??= await fetching("The list of exercises", async () => {
        const file = await json(new URL("exercises.json", import.meta.url));
        writeModules(file);
        return file.book;
      });
      request.book = exercises;
    }
    for (;;) {
      tell("stage", "book");
      const fetchable = [...sources.keys()];
      const result = serve(JSON.stringify({ ...request, fetchable }), tell);
      const { verdict, message: name } = JSON.parse(result);
      if (verdict !== "fetch") return tell("done", result);
      if (name === DATA) await fetching("The chapter's data", copyData);
      else await fetching(`The package ${name}`, () => install(name));
      sources.delete(name);
    }
  };
}

/** @type {Awaited<ReturnType<typeof start>> | undefined} */
let perform;

self.addEventListener("message", async ({ data }) => {
  try {
    perform ??= await start();
    await perform(data);
  } catch (error) {
    const cause = String(error).trim().split("\n").at(-1);
    const message = `Python broke down (${cause}). It will start again when it is needed.`;
    const result =
      error instanceof Unfetched
        ? { verdict: "unfetched", message: error.message, isDown: !perform }
        : { verdict: "failed", message, isDown: true };
    tell("done", JSON.stringify(result));
  }
});
