// The data, and how its texts become elements. No text is ever read as markup.
// `export/html/mod.rs` describes the data.

const data = JSON.parse(document.getElementById("data").textContent);
let pool = [];
/** A line never breaks inside a formula of up to this many characters. */
const UNBROKEN = 32;
/** @type {(id: string) => any} */
const byId = id => document.getElementById(id);

async function unpack() {
  const bytes = Uint8Array.from(atob(data.pool), letter => letter.charCodeAt(0));
  pool = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

/** An element with these classes. Its children are strings, elements, lists of them, or nothing. */
function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  if (classes) made.className = classes;
  return fill(made, ...children);
}

function fill(parent, ...children) {
  parent.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) parent.append(child);
  return parent;
}

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return fill(made, ...children);
}

function chip(name, words = name) {
  const made = element("span", "chip", words);
  made.style.setProperty("--chip", "#" + data.chips[name]);
  return made;
}

function chips(names) {
  return names.length ? names.map(name => chip(name)) : "ε";
}

/** The node that lies `steps` below `node`. */
function below(node, steps) {
  while (steps-- > 0 && node) node = node.parent;
  return node;
}

/** A text of the pool. It names other nodes by how far they lie below `node`. */
function text(index, node) {
  return (pool[index] ?? []).map(piece => {
    if (typeof piece === "string") return piece;
    if (piece.chips) return piece.raised ? element("sup", "", chips(piece.chips)) : chips(piece.chips);
    return String(below(node, piece.below).number);
  });
}

/** A sequent, with its principal formulas marked and those that `before` has too dimmed. */
function sequent(node, before, marksPrincipal = true) {
  const shared = new Set(before?.sequent.map(([index]) => index));
  const hasContext = node.sequent.filter(([, kind]) => kind).length > 1;
  return node.sequent.map(([index, kind]) => {
    const style = kind === "principal" && marksPrincipal ? kind : kind && shared.has(index) ? "dim" : "";
    const made = element("span", hasContext ? style : "", text(index));
    if (kind && made.textContent.length <= UNBROKEN) made.classList.add("unbroken");
    return made;
  });
}
