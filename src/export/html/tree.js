// The proof as a tree. `sheets.rs` has laid it out, in tenths of an em, and this file only paints.
// A sheet is of the tree as it will have grown, so what is not there yet is left blank.

/** The rooms of `sheets.rs`, and the width of the first in ems. */
const WIDE = 0, NARROW = 1, PAPER = 2, WIDE_EMS = 64;
/** The radius of an arc's corners, and the height of the words on top of a sequent. */
const CORNER = 5, CAP = 12;

/** The nodes of a proof at one of its moments, in pre-order. */
function nodesAt(moments, moment, first) {
  const list = [];
  for (const { splice } of moments.slice(0, moment + 1)) {
    const [at, removed, added] = pool[splice];
    list.splice(at, removed, ...added);
  }
  const waiting = [];
  const nodes = list.map((index, place) => {
    const node = { ...pool[index], number: first + place, parent: waiting.pop(), children: [], size: 1 };
    node.parent?.children.push(node);
    for (let premise = 0; premise < node.premises; premise++) waiting.push(node);
    node.companion = node.cycle && below(node, node.cycle.below);
    return node;
  });
  for (const node of nodes.slice(1).reverse()) node.parent.size += node.size;
  return nodes;
}

/** The nodes from `bud` down to its companion. */
function cycleOf(bud) {
  const nodes = [];
  for (let node = bud; node && nodes.length <= bud.cycle.below; node = node.parent) nodes.push(node);
  return nodes;
}

function isAbove(node, lower) {
  return lower.number <= node.number && node.number < lower.number + lower.size;
}

/** The nodes by the numbers that they have in `grown`, the tree that their sheets are of. */
function asGrown(nodes, grown) {
  for (const node of nodes) {
    node.grown = node.parent ? node.parent.grown.children[node.parent.children.indexOf(node)] : grown[0];
  }
  return new Map(nodes.map(node => [node.grown.number, node]));
}

/** The items of a sheet that stand for nodes which are there by now. */
function itemsOf(sheet, known) {
  const item = ([kind, number, isServed, sequent, label, foot, top, bar]) =>
    ({ kind, node: known.get(number), isServed, sequent, label, foot, top, bar });
  const items = pool[sheet].items.map(item);
  const isNear = (more, place) => [items[place - 1], items[place + 1]].some(other => other?.node) && more;
  return items.filter((own, place) => own.node || isNear(own.kind === "more", place));
}

/** Gives each node its `line`: itself, or the node into whose inference it is folded. */
function findLines(nodes, sheets) {
  const items = sheets.flatMap(sheet => pool[sheet].items);
  const drawn = new Set(items.map(([, number]) => number));
  for (const node of nodes) {
    Object.assign(node, { shown: [], inside: [] });
    node.line = !node.parent || drawn.has(node.grown.number) ? node : node.parent.line;
    if (node.line === node) node.parent?.line.shown.push(node);
    else node.line.inside.push(node);
  }
}

/** The first sheet that serves the line of `node`, or failing that, a line below it. */
function sheetFor(node, sheets) {
  for (let line = node.line; line; line = line.parent?.line) {
    const serves = ([, number, isServed]) => isServed && number === line.grown.number;
    const sheet = sheets.find(sheet => pool[sheet].items.some(serves));
    if (sheet) return sheet;
  }
  return sheets[0];
}

/** Lines that `lettering.rs` has broken and shortened. */
function lettered(index) {
  const run = ([letters, classes]) => {
    const made = classes.startsWith("chip") ? chip(letters) : element("span", "", letters);
    made.className = classes;
    return made;
  };
  return pool[index].map(line => element("span", "line", line.map(run)));
}

/** The lemmas that the rules of a line cite. */
function citedAt(line) {
  return [...new Set([line, ...line.inside].map(node => node.lemma).filter(name => name !== undefined))];
}

/** The words on top of an item whose inference is not drawn, and the state that colours them. */
function capOf({ kind, node, sequent }, parts) {
  if (kind.startsWith("part") && !(sequent && node.rule === undefined)) {
    const siblings = kind === "parts" ? node.grown.parent.children.length : 1;
    const part = parts.get(node.grown.number) + 1;
    return [siblings > 1 ? `parts from ${part}` : `part ${part}`];
  }
  if (node.rule !== undefined) return [kind === "named" ? `▲${node.size}` : `▲ ${node.size} node${node.size > 1 ? "s" : ""}`];
  const words = text(node.leaf, node);
  const isBrief = kind === "named" || kind === "mark";
  const companion = parts && node.companion && ` ↺ ${node.companion.number}`;
  return [isBrief ? words[0][0] : [words, companion], node.cycle?.state ?? "open"];
}

/** The elements of one item, each with its area. */
function paintItem(item, parts) {
  const { kind, node, foot, top, bar } = item;
  if (kind === "more") return [[element("span", "stub dim", "…"), foot]];
  const isBelow = kind === "below";
  const words = isBelow ? element("span", "dim", `▼ ${depthOf(node)} below`) : item.sequent ? lettered(item.sequent) : "…";
  const button = element("button", item.sequent ? "sequent" : "stub", words);
  button.onclick = () => pick(isBelow ? node.parent?.line ?? node : node);
  button.tabIndex = -1;
  if (isBelow) return [[button, foot]];
  button.prepend(element("span", "number", String(node.number)));
  button.dataset.node = node.number;
  const sign = node.note && element("span", "dim", " ¶");
  if (bar && node.rule !== undefined) {
    const [lemma, other] = citedAt(node);
    const name = lettered(item.label);
    const label = element("span", "label", lemma !== undefined && !other ? linkToLemma(lemma, name) : name, sign);
    label.dataset.node = node.number;
    const line = element("span", node.inside.length ? "bar folded" : "bar");
    return [[button, foot], [line, [bar[0], foot[1] - 5, bar[1], 5]], [label, top]];
  }
  const [said, state] = capOf(item, parts);
  const cap = element("span", "cap " + (state ?? ""), said, item.sequent && sign);
  cap.dataset.node = node.number;
  cap.onclick = button.onclick;
  return [[button, foot], [cap, bar ? [foot[0], foot[1] - CAP, foot[2], CAP] : top]];
}

function depthOf(node) {
  let depth = 0;
  for (let at = node; at.parent; at = at.parent) depth++;
  return depth || "more";
}

/** An arc, if one of the buds that it stands for is there by now. */
function paintArc([from, companion, side, points], known, buds) {
  const start = known.get(from);
  const isOwn = bud => isAbove(bud, start) && (bud.companion?.grown.number ?? companion) === companion;
  const own = start ? buds.filter(isOwn) : [];
  if (!own.length) return null;
  const bud = ["bad", "undecided", "pending"].map(state => own.find(it => it.cycle.state === state)).find(Boolean) ?? own[0];
  const towards = (corner, to) =>
    corner.map((at, axis) => at + Math.max(-CORNER, Math.min(CORNER, (to[axis] - at) / 2)));
  const bends = points.slice(1, -1).map((at, before) =>
    `L${towards(at, points[before])}Q${at} ${towards(at, points[before + 2])}`);
  const end = points.at(-1);
  const d = `M${points[0]}${bends.join("")}L${end[0] + 3 * side},${end[1]}`;
  const grip = shape("path", { d, class: "grip", "data-buds": own.map(it => it.number).join(" ") });
  grip.onclick = () => pick(bud);
  const head = shape("path", { d: `M${end}l${5 * side} -3v6z`, class: "arrow" });
  return { points, drawn: shape("g", { class: bud.cycle.state }, shape("path", { d, class: "arc" }), head, grip) };
}

/** A sheet, cut down to what is on it by now. `parts` numbers the roots of parts. Nothing, if it is blank. */
function paintSheet(sheet, known, buds, parts) {
  const placed = itemsOf(sheet, known).flatMap(item => paintItem(item, parts));
  if (!placed.length) return null;
  const arcs = pool[sheet].arcs.map(arc => paintArc(arc, known, buds)).filter(Boolean);
  // A number hangs on the left of its sequent, and words may be wider than the sequent under them.
  const corners = placed.flatMap(([made, [x, y, width, height]]) => {
    const hang = made.querySelector(".number") ? 5 + 5.2 * made.dataset.node.length : 0;
    const spill = made.matches(".cap.open") ? Math.max(0, 32 - width) / 2 : 0;
    return [[x - hang - spill, y], [x + width + spill, y + height]];
  }).concat(arcs.flatMap(arc => arc.points));
  const [left, top] = [0, 1].map(axis => Math.min(...corners.map(corner => corner[axis])) - 3);
  const [width, height] = [left, top].map((start, axis) => Math.max(...corners.map(corner => corner[axis])) + 3 - start);
  const ems = tenths => `calc(${tenths / 10} * var(--em))`;
  for (const [made, area] of placed) {
    Object.assign(made.style, { left: ems(area[0] - left), top: ems(area[1] - top), width: ems(area[2]), height: ems(area[3]) });
  }
  const lines = shape("svg", { viewBox: [left, top, width, height].join(" "), "aria-hidden": true }, arcs.map(arc => arc.drawn));
  const made = element("div", "sheet", lines, placed.map(([part]) => part));
  Object.assign(made.style, { width: ems(width), height: ems(height) });
  return Object.assign(made, { ems: [width / 10, height / 10] });
}

/** The width and the height in ems that these parts take one under the other, once they have grown. */
function extentOf(sheets) {
  const reach = (sheet, axis) =>
    Math.max(...pool[sheet].items.flatMap(item => item.slice(5, 7)).map(area => area[axis] + area[axis + 2])) / 10;
  return [Math.max(...sheets.map(sheet => reach(sheet, 0))) + 4, sheets.reduce((sum, sheet) => sum + reach(sheet, 1) + 3.4, 0)];
}

/** The whole tree in parts, each under its name if there are several. */
function paintParts(sheets, known, buds) {
  const rootOf = sheet => pool[sheet].items[0][1];
  const parts = new Map(sheets.map((sheet, part) => [rootOf(sheet), part]));
  // An open goal is no part yet, if its sequent stands where it is cut off.
  const items = sheets.flatMap(sheet => pool[sheet].items);
  const stubs = new Set(items.filter(([kind, , , sequent]) => kind === "part" && sequent).map(([, number]) => number));
  const isThere = root => known.has(root) && !(stubs.has(root) && known.get(root).rule === undefined);
  const painted = sheets.map(sheet => isThere(rootOf(sheet)) && paintSheet(sheet, known, buds, parts));
  const isAlone = painted.filter(Boolean).length === 1;
  return painted.map((sheet, part) => sheet &&
    element("figure", "", !isAlone && element("figcaption", "dim", `Part ${part + 1}`), sheet));
}

/** Marks the selected node, its cycle with the place where that goes wrong, and the bad paths. */
function markTree(tree, nodes, selected, bud) {
  const states = new Map(bud ? cycleOf(bud).map(node => [node.number, bud.cycle.state]) : []);
  for (const other of nodes.filter(node => node.cycle?.path !== undefined)) {
    for (const node of cycleOf(other)) states.set(node.number, "bad");
  }
  for (const button of tree.querySelectorAll("button[data-node]")) {
    const number = Number(button.dataset.node);
    if (states.has(number)) button.classList.add("on-cycle", states.get(number));
    if (number === selected.line.number) Object.assign(button, { ariaCurrent: "true", tabIndex: 0 });
  }
  if (!bud) return;
  for (const grip of tree.querySelectorAll(`[data-buds~="${bud.number}"]`)) grip.classList.add("selected");
  const culprit = bud.cycle.culprit && below(bud, bud.cycle.culprit.below)?.line;
  const label = culprit && tree.querySelector(`.sequent[data-node="${culprit.number}"] ~ span[data-node="${culprit.number}"]`);
  label?.append(element("span", "blame " + bud.cycle.state, "◀ ", text(bud.cycle.culprit.words)));
}
