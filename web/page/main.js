// Starts the editor, and connects it to the screen, the files and the buttons.
import { Editor } from "./editor.js";
import { contentOf, download, followLink, givenFiles, linkTo, openFiles, reason } from "./exchange.js";
import { Files } from "./files.js";
import { fromSevenBits, unpack, withFiles } from "./packing.js";
import { Screen } from "./screen.js";

/** The page as it came, for making one with other files in it. */
const original = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));
const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const input = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (element(id));
const dark = matchMedia("(prefers-color-scheme: dark)");

/** @type {Record<string, Message>} */
const BUTTONS = {
  home: { command: "new" },
  given: "given",
  save: "save",
  rescue: "save",
  kept: { command: "open" },
  export: { command: "export" },
  stop: { key: "esc" },
  theme: { command: "theme" },
  help: { command: "help" },
};

/** @param {string} trouble */
function warn(trouble) {
  element("trouble").hidden = !trouble;
  element("trouble").children[0].textContent = trouble;
}

async function main() {
  const files = new Files(() => warn(files.trouble));
  const compiling = unpack(fromSevenBits(element("module").textContent)).then((bytes) => WebAssembly.compile(bytes));
  /** Keys that come before the editor is ready wait for it. @type {Message[] | undefined} */
  let early = [];
  const screen = new Screen(element("screen"), (message) => (early ? early.push(message) : tell(message)));
  screen.focus();
  const [module] = await Promise.all([compiling, files.open()]);
  const given = givenFiles(element("files").textContent);
  given.forEach((file) => files.lend(file));
  element("given").hidden = given.length === 0;

  const show = (/** @type {Frame} */ frame) => {
    screen.show(frame);
    element("stop").hidden = !frame.is_busy;
    onbeforeunload = files.trouble && frame.is_unsaved ? (event) => event.preventDefault() : null;
  };
  const editor = new Editor(module, { files, show, download, describe: () => [screen.size(), { dark: dark.matches }] });
  const tell = (/** @type {Message} */ message) =>
    typeof message === "object" && "key" in message && message.key === "ctrl-o" ? input("picker").click() : editor.tell(message);
  files.onChange = (file) => editor.load(file);
  await editor.start();
  connectButtons(editor, screen);
  connectSharing(editor, screen);
  dark.onchange = () => tell({ dark: dark.matches });
  onhashchange = () => followLink(editor);

  const isLinked = await followLink(editor);
  if (!isLinked && given.length > 0) tell("resume");
  if (isLinked || given.length > 0) tell("offer-recovery");
  early.forEach(tell);
  early = undefined;
  document.body.dataset.ready = "";
}

/** @type {(editor: Editor, screen: Screen) => void} */
function connectButtons(editor, screen) {
  for (const [id, message] of Object.entries(BUTTONS)) element(id).onclick = () => editor.tell(message);
  const picker = input("picker");
  element("open").onclick = () => picker.click();
  picker.onchange = () => openFiles(editor, [...(picker.files ?? [])]).finally(() => (picker.value = ""));
  ondragover = (event) => event.preventDefault();
  ondrop = (event) => {
    event.preventDefault();
    screen.focus();
    void openFiles(editor, [...(event.dataTransfer?.files ?? [])]);
  };
  // Whatever was clicked, the next key is the editor's.
  onclick = () => document.querySelector("dialog[open]") ?? screen.focus();
}

/** @type {(editor: Editor, screen: Screen) => void} */
function connectSharing(editor, screen) {
  const [dialog, link, course] = [/** @type {HTMLDialogElement} */ (element("sharing")), input("link"), input("course")];
  element("share").onclick = async () => {
    ({ link: link.value, about: element("about-link").textContent } = await linkTo(editor));
    input("copy").disabled = link.disabled = !link.value;
    dialog.showModal();
    link.select();
  };
  element("copy").onclick = () => {
    link.select();
    // Unlike `navigator.clipboard`, this works on a host without https.
    if (document.execCommand("copy")) element("about-link").textContent = "The link has been copied.";
  };
  course.onchange = async () => {
    try {
      const chosen = await Promise.all([...(course.files ?? [])].map(contentOf));
      download("safra-course.html", withFiles(`<!doctype html>\n${original.outerHTML}`, chosen));
    } catch (error) {
      editor.tell({ complain: `cannot make the page: ${reason(error)}` });
    }
    course.value = "";
    dialog.close();
  };
  dialog.onclose = () => screen.focus();
}

main().catch((error) => {
  element("rescue").hidden = true;
  warn(`Safra cannot start in this browser (${reason(error)}). It needs a current Chrome, Edge, Firefox or Safari.`);
});
