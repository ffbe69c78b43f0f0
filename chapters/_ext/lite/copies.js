// @ts-check
/* JupyterLite prefers a stored notebook to the book's, which would hide a correction.

   So before it starts, a copy of an older version makes way. It is dropped if nothing
   was typed in it, and otherwise kept under another name. */
import { make } from "../runner/dom.js";
import {
  addressOf,
  isUntouched,
  LITE,
  originOf,
  versionOf,
  withFiles,
} from "./drive.js";
import { notify } from "./notice.js";

const KEPT = "my copy";
const opened = new URLSearchParams(location.search).get("path") ?? "";

/** @type {Record<string, number>} The version of each of the book's notebooks. */
let versions = {};

/** @param {string} path */
export const isTheBooks = (path) => Object.hasOwn(versions, path);

/** @param {(file: import("./drive.js").Stored) => boolean} isChosen */
export const makeWay = (isChosen) =>
  withFiles((files, drive) => {
    for (const file of files.filter((f) => isTheBooks(f.path) && isChosen(f))) {
      if (!isUntouched(file)) drive.putBeside(file, KEPT);
      drive.remove(file);
    }
  });

async function letCorrectionsThrough() {
  const reply = await fetch(new URL("versions.json", LITE), { cache: "no-cache" });
  versions = await reply.json();
  // JupyterLite would take these from the browser's cache, however old.
  const paths = [
    "api/contents/all.json",
    ...(isTheBooks(opened) ? [`files/${opened}`] : []),
  ];
  for (const path of paths)
    await (await fetch(new URL(path, LITE), { cache: "no-cache" })).blob();
  // Another notebook may be open in another tab. JupyterLab's page can open any.
  const isLab = location.pathname.startsWith(`${LITE.pathname}lab/`);
  await makeWay(
    (file) =>
      (isLab || file.path === opened) &&
      ![originOf(file), versionOf(file)].includes(versions[file.path]),
  );
  const files = await withFiles((files) => files);
  const start = opened.replace(/\.ipynb$/, ` (${KEPT}`);
  const kept = files.filter(({ path }) => isTheBooks(opened) && path.startsWith(start));
  if (!kept.length || files.some((f) => f.path === opened && !isUntouched(f))) return;
  const links = kept.map(({ path }) => make("a", { href: addressOf(path) }, path));
  notify([
    "This is the book's latest version. What you did before is kept in ",
    ...links.flatMap((link, n) => (n ? [", ", link] : [link])),
    ".",
  ]);
}

// Each of JupyterLite's pages waits for this. Without storage there is nothing to do.
Reflect.set(
  window,
  "copiesChecked",
  letCorrectionsThrough().catch(() => {}),
);
