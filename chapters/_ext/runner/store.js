// @ts-check
/* Keep a reader's answers and edited cells in the browser's storage, an entry for each. */
import { SITE } from "./dom.js";

/** @typedef {Record<string, string>} Typed The text of each box, by its name. */
/**
 * @typedef {object} Saved
 * @property {Typed} [typed]
 * @property {string} [earned] The JSON of what was found correct.
 * @property {number} [at] When `typed` last changed.
 * @property {Typed[]} [kept] Other versions, the latest last.
 */

export const UNSAVED =
  "This browser is not saving your answers and edits, so they will be lost when you " +
  "leave the page. Allow this site to store data, or copy them elsewhere.";

/**
 * @param {unknown} value
 * @returns {value is Record<string, any>}
 */
export const isRecord = (value) =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * @param {unknown} value
 * @returns {value is Typed}
 */
const isTyped = (value) =>
  isRecord(value) && Object.values(value).every((text) => typeof text === "string");

/** @param {unknown} text */
function parsed(text) {
  try {
    return typeof text === "string" ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {unknown} value
 * @returns {value is Saved}
 */
export const isSaved = (value) =>
  isRecord(value) &&
  (value.at === undefined || Number.isFinite(value.at)) &&
  (value.typed === undefined || isTyped(value.typed)) &&
  (value.earned === undefined || isTyped(parsed(value.earned))) &&
  (value.kept === undefined ||
    (Array.isArray(value.kept) && value.kept.every(isTyped)));

/** @param {Typed} typed Without blank lines and boxes, and spaces that mean nothing. */
const essence = (typed) =>
  Object.entries(typed)
    .map(([name, text]) => [name, text.replace(/\s*\n/g, "\n").trim()])
    .filter(([, text]) => text)
    .sort();

/** @param {Typed} [typed] */
export const isEmpty = (typed = {}) => !essence(typed).length;

/**
 * @param {Typed} [one]
 * @param {Typed} [other]
 */
export const same = (one = {}, other = {}) =>
  JSON.stringify(essence(one)) === JSON.stringify(essence(other));

/**
 * @param {Saved} saved
 * @returns {Typed | undefined}
 */
export const accepted = (saved) => parsed(saved.earned);

/** @param {Saved} saved */
export const isDone = (saved) => !!saved.earned && same(accepted(saved), saved.typed);

/**
 * Return the versions to keep beside the one in use, each of them once.
 * @param {(Typed | undefined)[]} versions
 * @param {Typed} [typed]
 */
export const others = (versions, typed) =>
  /** @type {Typed[]} */ (
    versions.filter(
      (one, n) =>
        !isEmpty(one) && ![typed, ...versions.slice(n + 1)].some((v) => same(one, v)),
    )
  );

/** The entries of one kind. They last as long as the page even if storage is blocked. */
export class Store extends EventTarget {
  /** @type {Map<string, Saved>} */
  entries = new Map();
  /** @type {Set<string>} The entries that the browser would not store. */
  unsaved = new Set();
  isBlocked = false;

  /** @param {"answer" | "cell"} kind */
  constructor(kind) {
    super();
    // Two books on one host must not share their entries.
    this.prefix = `genmcf ${kind} ${SITE.pathname} `;
    this.recall();
    window.addEventListener("storage", ({ key }) => {
      if (key === null || key.startsWith(this.prefix)) this.recall();
    });
    // A page that the Back button brings back has heard nothing meanwhile.
    window.addEventListener("pageshow", ({ persisted }) => persisted && this.recall());
  }

  get isSaving() {
    return !this.isBlocked && !this.unsaved.size;
  }

  /** Read every entry, and announce a "change". */
  recall() {
    try {
      const keys = Object.keys(localStorage).filter((k) => k.startsWith(this.prefix));
      for (const name of this.entries.keys()) {
        if (!this.unsaved.has(name)) this.entries.delete(name);
      }
      for (const key of keys) {
        const [name, saved] = [
          key.slice(this.prefix.length),
          parsed(localStorage[key]),
        ];
        if (isSaved(saved) && !this.unsaved.has(name)) this.entries.set(name, saved);
      }
    } catch {
      this.isBlocked = true;
    }
    this.dispatchEvent(new Event("change"));
  }

  /** @param {string} name */
  get(name) {
    return this.entries.get(name) ?? {};
  }

  allTyped() {
    return Object.fromEntries(
      [...this.entries].map(([n, { typed }]) => [n, typed ?? {}]),
    );
  }

  /**
   * @param {string} name
   * @param {Saved} change
   */
  save(name, change) {
    const when = "typed" in change ? { at: Date.now() } : {};
    const saved = { ...this.get(name), ...when, ...change };
    const isNothing = !saved.typed && !saved.earned && !saved.kept?.length;
    if (isNothing) this.entries.delete(name);
    else this.entries.set(name, saved);
    try {
      if (isNothing) localStorage.removeItem(this.prefix + name);
      else localStorage.setItem(this.prefix + name, JSON.stringify(saved));
      this.unsaved.delete(name);
    } catch {
      this.unsaved.add(name);
    }
  }

  /**
   * Put another version in use, or none, and keep the one that it replaces.
   * @param {string} name
   * @param {Typed} [typed]
   */
  replace(name, typed) {
    const old = this.get(name);
    this.save(name, { typed, kept: others([...(old.kept ?? []), old.typed], typed) });
  }
}

export const answers = new Store("answer");
/** By the page's name, a space, and a digest of the cell as the book has it. */
export const edits = new Store("cell");
