// Files and links on their way into the page and out of it.
import { fromBase64, packForLink, unpack } from "./packing.js";

/** As in `store.rs`. */
const [HOME, GIVEN] = ["/files", "/page"];
/** Mail and chat programs cut longer links. */
const LINK_LENGTH = 8000;
/** The editor reads these when it starts. */
const SETTINGS = ["settings.ron", "keys.ron"];

/** @typedef {import("./editor.js").Editor} Editor */

/** @type {(name: string, content: BlobPart) => void} */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The files that were put into the page. @type {(json: string) => Stored[]} */
export function givenFiles(json) {
  return Object.entries(JSON.parse(json)).map(([name, text]) => ({ path: `${GIVEN}/${name}`, bytes: fromBase64(text), modified: 0 }));
}

/** @param {File} file */
export async function contentOf(file) {
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/**
 * Takes in the files that the user chose. One is opened, and several are listed.
 * @type {(editor: Editor, chosen: File[]) => Promise<void>}
 */
export async function openFiles(editor, chosen) {
  const { files } = editor.page;
  for (const file of chosen) {
    try {
      if (file.size > editor.fileLimit) throw new Error(`a file may have at most ${editor.fileLimit >> 20} MB`);
      const { name, bytes } = await contentOf(file);
      const path = `${HOME}/${name}`;
      const changed = [{ path, bytes, modified: Date.now() }, ...movedAside(files, path, bytes)];
      files.write(changed);
      changed.forEach((stored) => editor.load(stored));
    } catch (error) {
      return editor.tell({ complain: `cannot read ${file.name}: ${reason(error)}` });
    }
  }
  const documents = chosen.filter(({ name }) => !SETTINGS.includes(name));
  if (documents.length === 1) editor.tell({ open: `${HOME}/${documents[0].name}` });
  else if (documents.length > 1) editor.tell({ command: "open" });
  else if (chosen.length > 0) editor.tell({ say: "These settings apply once the page is reloaded." });
}

/**
 * What `path` holds now, under a free name, unless that is the same as `bytes`. The new file keeps
 * its own name, since other files may refer to it.
 * @type {(files: import("./files.js").Files, path: string, bytes: Bytes) => Stored[]}
 */
function movedAside(files, path, bytes) {
  const old = files.get(path);
  if (!old || (old.length === bytes.length && old.every((byte, place) => byte === bytes[place]))) return [];
  const numbered = (/** @type {number} */ number) => path.replace(/(\.[^./]*)?$/, `-earlier-${number}$1`);
  let number = 1;
  while (files.get(numbered(number))) number++;
  return [{ path: numbered(number), bytes: old, modified: Date.now() }];
}

/**
 * Opens the goal or the session in the page's address, and says whether there is one.
 * @param {Editor} editor
 */
export async function followLink(editor) {
  // A plus is a plus here, since goals are full of them.
  const fields = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B"));
  const [goal, system, session] = ["goal", "system", "session"].map((name) => fields.get(name));
  try {
    if (session !== null) {
      const file = { path: `${GIVEN}/.link/shared.ron`, bytes: await unpack(fromBase64(session), editor.fileLimit), modified: 0 };
      editor.load(file);
      editor.tell({ open: file.path });
    } else if (goal !== null) {
      editor.tell({ command: `new ${system ?? ""} ${goal}` });
    }
  } catch (error) {
    const why = error instanceof RangeError ? reason(error) : "it has been cut short or changed; ask for it again";
    editor.tell({ complain: `cannot open this link: ${why}` });
  }
  return (session ?? goal) !== null;
}

/**
 * A link to the open proof, and a word about it.
 * @type {(editor: Editor) => Promise<{ link: string, about: string }>}
 */
export async function linkTo(editor) {
  const session = editor.session();
  if (session === undefined) return { link: "", about: "Open a proof first." };
  const link = `${location.href.split("#")[0]}#session=${await packForLink(session)}`;
  if (link.length > LINK_LENGTH) return { link: "", about: "This proof is too long for a link. Save it, and send the file." };
  const isLocal = location.protocol === "file:";
  return { link, about: isLocal ? "This page is a file on your computer, so the link works only here." : "The link holds the whole proof. Nothing is sent to a server." };
}

/** @param {unknown} error */
export function reason(error) {
  return error instanceof Error ? error.message : String(error);
}
