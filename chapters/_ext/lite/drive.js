// @ts-check
/* The files that JupyterLite keeps in this browser, read and written without it. */
import { SITE } from "../runner/dom.js";

/**
 * @typedef {object} Stored A file or folder, as Jupyter's contents API describes it.
 * @property {string} path
 * @property {string} name
 * @property {string} type
 * @property {string} format
 * @property {any} content
 */

export const LITE = new URL("lite/", SITE);
const DATABASE = `JupyterLite Storage - ${LITE.pathname}`;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
const outcome = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/**
 * @param {number} [version]
 * @returns {Promise<IDBDatabase>}
 */
async function open(version) {
  const request = indexedDB.open(DATABASE, version);
  request.onupgradeneeded = () => request.result.createObjectStore("files");
  const database = await outcome(request);
  if (database.objectStoreNames.contains("files")) return database;
  database.close();
  return open(database.version + 1);
}

/**
 * Look at every file, and perhaps change some. All the changes are made, or none.
 * @template T
 * @param {(files: Stored[], drive: Drive) => T} use
 * @returns {Promise<T>}
 */
export async function withFiles(use) {
  const database = await open();
  const transaction = database.transaction("files", "readwrite");
  database.close(); // when the transaction ends
  const store = transaction.objectStore("files");
  const ended = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const files = await outcome(store.getAll());
  try {
    return use(files, new Drive(store, files));
  } catch (error) {
    transaction.abort();
    throw error;
  } finally {
    await ended;
  }
}

/** @param {string} path */
export const claimKey = (path) => `genmcf notebook ${LITE.pathname} ${path}`;

/** @param {string} path Tell any other tab that has this file open to leave it alone. */
export function claim(path) {
  try {
    localStorage.setItem(claimKey(path), String(Math.random()));
  } catch {
    // JupyterLite itself asks before it writes over a later version.
  }
}

export class Drive {
  /**
   * @param {IDBObjectStore} store
   * @param {Stored[]} files
   */
  constructor(store, files) {
    this.store = store;
    this.taken = new Set(files.map(({ path }) => path));
  }

  /** @param {Stored} file */
  put(file, path = file.path) {
    this.store.put({ ...file, path, name: path.split("/").at(-1) }, path);
    this.taken.add(path);
    claim(path);
    return path;
  }

  /**
   * Store a file under a name that is free, such as "a (label 2).ipynb".
   * @param {Stored} file
   * @param {string} label
   */
  putBeside(file, label) {
    for (let n = 1; ; n++) {
      const mark = ` (${label}${n > 1 ? ` ${n}` : ""})`;
      const path = file.path.replace(/(\.[^./]*)?$/, (end) => mark + end);
      if (!this.taken.has(path)) return this.put(file, path);
    }
  }

  /** @param {Stored} file */
  remove(file) {
    this.store.delete(file.path);
  }
}

/** @param {Stored} notebook Return a CRC-32 of its cells' text, as site.py does. */
export function versionOf(notebook) {
  /** @type {{source: string | string[]}[]} */
  const cells = notebook.content?.cells ?? [];
  const text = cells.map(({ source }) => [source].flat().join("")).join("\0");
  let sum = -1;
  for (const byte of new TextEncoder().encode(text)) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return ~sum >>> 0;
}

/** @param {Stored} file The version of the book's notebook that it began as. */
export const originOf = (file) => file.content?.metadata?.genmcf?.version;

/** @param {Stored} file Whether it is one of the book's notebooks, with nothing typed. */
export const isUntouched = (file) =>
  originOf(file) === versionOf(file) && file.content.metadata.genmcf.name === file.path;

/** @param {string} path */
export function addressOf(path) {
  const application = path.endsWith(".ipynb") ? "notebooks" : "edit";
  return new URL(`${application}/index.html?path=${encodeURIComponent(path)}`, LITE)
    .href;
}
