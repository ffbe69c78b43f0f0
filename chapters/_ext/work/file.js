// @ts-check
/* All of a reader's work as one file, and how such a file joins what is here. */
import { isUntouched, versionOf, withFiles } from "../lite/drive.js";
import {
  accepted,
  answers,
  edits,
  isDone,
  isRecord,
  isSaved,
  others,
  same,
} from "../runner/store.js";

/** @typedef {import("../runner/store.js").Saved} Saved */
/** @typedef {import("../lite/drive.js").Stored} Stored */
/**
 * @typedef {object} Work
 * @property {Record<string, Saved>} answers
 * @property {Record<string, Saved>} cells
 * @property {Stored[]} files
 */

const [FORMAT, VERSION] = ["genmcf work", 1];

/** The file cannot be opened, for the reason given. */
export class Refusal extends Error {}

/** Return the notebooks and other files that hold something of the reader's. */
export const ownFiles = () =>
  withFiles((files) => files.filter((file) => !isUntouched(file)));

/** @param {Stored[]} files */
export const gathered = (files) => ({
  format: FORMAT,
  version: VERSION,
  answers: Object.fromEntries(answers.entries),
  cells: Object.fromEntries(edits.entries),
  files,
});

/** @param {unknown} file */
function isStored(file) {
  if (!isRecord(file) || typeof file.path !== "string") return false;
  const { path, type, format, content } = file;
  if (path.split("/").some((part) => ["", ".", ".."].includes(part))) return false;
  if (type === "directory") return true;
  if (type !== "notebook" && type !== "file") return false;
  if (format !== "json") {
    return ["text", "base64"].includes(format) && typeof content === "string";
  }
  const cells = content?.cells;
  return cells === undefined
    ? content !== undefined
    : Array.isArray(cells) && cells.every(isRecord);
}

/**
 * Return the work in a file's text, having checked the whole of it.
 * @param {string} text
 * @returns {Work}
 */
export function read(text) {
  const foreign = "It is not a file that this page saved.";
  let work;
  try {
    work = JSON.parse(text);
  } catch {
    const isOurs = text.slice(0, 200).includes(`"${FORMAT}"`);
    throw new Refusal(
      isOurs ? "It is damaged, perhaps cut short. Save it again." : foreign,
    );
  }
  if (work?.nbformat) {
    throw new Refusal(`${foreign} To open a notebook, use a workbook's File ▸ Open.`);
  }
  if (work?.format !== FORMAT) throw new Refusal(foreign);
  if (work.version > VERSION) {
    throw new Refusal("It was saved by a later edition of the book. Open it there.");
  }
  const damaged = (/** @type {string} */ part) =>
    new Refusal(`It is damaged: ${part.slice(0, 100)} cannot be read.`);
  if (work.version !== VERSION) throw damaged("its version");
  for (const part of ["answers", "cells"]) {
    if (!isRecord(work[part])) throw damaged(`the list of ${part}`);
    for (const [name, saved] of Object.entries(work[part])) {
      if (!isSaved(saved)) throw damaged(`“${name}” among the ${part}`);
    }
  }
  if (!Array.isArray(work.files)) throw damaged("the list of notebooks");
  const faulty = work.files.findIndex((/** @type {unknown} */ file) => !isStored(file));
  if (faulty >= 0) throw damaged(`notebook or file number ${faulty + 1}`);
  return work;
}

/**
 * Use the entry that has a tick, or else the later. Keep every other version.
 * @param {Saved} here
 * @param {Saved} theirs
 * @returns {Saved}
 */
function merged(here, theirs) {
  const isLater = (theirs.at ?? 0) > (here.at ?? 0) || (!here.typed && !here.at);
  const isBetter = isDone(here) === isDone(theirs) ? isLater : isDone(theirs);
  const [used, other] = isBetter ? [theirs, here] : [here, theirs];
  const { typed, at } = used;
  const earned = isDone({ typed, earned: other.earned })
    ? other.earned
    : (used.earned ?? other.earned);
  const unearned = [here, theirs].filter((one) => one.earned !== earned).map(accepted);
  const kept = [...(other.kept ?? []), ...(used.kept ?? []), ...unearned, other.typed];
  return { typed, at, earned, kept: others(kept, typed) };
}

/** @param {Stored} file Its contents, but not a notebook's outputs. */
const essence = (file) =>
  file.content?.cells ? versionOf(file) : JSON.stringify([file.type, file.content]);

/**
 * Add work to what this browser has. Return the names of what differed from it.
 * @param {Work} work
 */
export async function merge(work) {
  /** @type {Set<string>} */
  const differed = new Set();
  /** @type {string[]} */
  const renamed = [];
  if (work.files.length) {
    await withFiles((files, drive) => {
      for (const file of work.files) {
        const here = files.find(({ path }) => path === file.path);
        const start = file.path.replace(/(\.[^./]*)?$/, " (");
        const alike = files.filter((one) => one === here || one.path.startsWith(start));
        if (alike.some((one) => essence(one) === essence(file))) continue;
        if (here?.type === "directory" && file.type === "directory") continue;
        if (!here || isUntouched(here)) drive.put(file);
        else renamed.push(drive.putBeside(file, "from a file"));
      }
    });
  }
  for (const [store, part] of /** @type {const} */ ([
    [answers, work.answers],
    [edits, work.cells],
  ])) {
    for (const [name, theirs] of Object.entries(part)) {
      const here = store.get(name);
      if (here.typed && !same(here.typed, theirs.typed)) {
        differed.add(store === answers ? `Exercise ${name}` : "an edited cell");
      }
      store.save(name, merged(here, theirs));
    }
  }
  return { differed: [...differed], renamed };
}
