// From the browser's key events to the editor's names for keys.

/** @type {Record<string, string | undefined>} */
const NAMED = {
  Enter: "enter", Escape: "esc", Tab: "tab", Backspace: "backspace", Delete: "delete", Insert: "insert",
  ArrowUp: "up", ArrowDown: "down", ArrowLeft: "left", ArrowRight: "right",
  Home: "home", End: "end", PageUp: "pageup", PageDown: "pagedown",
};

/** Pasting, zooming, reloading, leaving the page by keyboard, and the like. */
const BROWSERS_OWN = /^(ctrl-([-+=0-9lv]|(shift-)?tab|pageup|pagedown|shift-.|insert)|shift-insert|(.*-)?f(5|6|11|12))$/;

/**
 * The key's name, or nothing if the browser is to deal with it. Dead keys and input methods are left
 * to the browser, and their text comes by another way.
 * @param {KeyboardEvent} event
 */
export function keyName(event) {
  const { key, code, shiftKey, altKey, ctrlKey, metaKey } = event;
  if (event.isComposing || event.keyCode === 229) return undefined;
  const isCharacter = [...key].length === 1;
  // Windows reports AltGr as Ctrl+Alt, and on a Mac, Option types symbols.
  const isThirdLevel = event.getModifierState("AltGraph") || (altKey && !/[a-z0-9]/i.test(key));
  if (isCharacter && !metaKey && (isThirdLevel || !(ctrlKey || altKey))) return key;
  // On a keyboard without Latin letters, a chord goes by the place of its key.
  const letter = /[ -~]/.test(key) ? key : code.match(/^Key(.)$/)?.[1];
  const base = isCharacter ? letter?.toLowerCase().replace(" ", "space") : (NAMED[key] ?? key.match(/^F\d+$/)?.[0].toLowerCase());
  if (metaKey) return base === "s" || base === "o" ? `ctrl-${base}` : undefined;
  const hasShift = shiftKey && base !== "enter" && base !== "backspace";
  const name = base && `${ctrlKey ? "ctrl-" : ""}${altKey ? "alt-" : ""}${hasShift ? "shift-" : ""}${base}`;
  return name && !BROWSERS_OWN.test(name) ? name : undefined;
}
