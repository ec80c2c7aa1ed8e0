// What is shown: the proof, its moment, the selected node and the stage.

/** While playing, a moment stays this many milliseconds, and longer for each character that is said. */
const PAUSE = 900, READING = 40;
/** The least and the greatest size of a tree's letters unless the reader zooms, in pixels. */
const LEGIBLE = 11, LARGE = 22;
/** The most parts that are shown together unasked. */
const FEW_PARTS = 4;

const now = {
  proof: null, moments: [], moment: 0, nodes: [], known: null, views: null, sheets: null, sheet: 0,
  node: null, bud: null, stages: [], stage: 0, walk: null, zoom: 1, timer: 0,
};
const moment = () => now.moments[now.moment];
const lastMoment = () => now.moments.length - 1;
const within = (value, most) => Math.max(0, Math.min(most, Math.trunc(value) || 0));
const numbered = number => now.nodes[within(number - now.proof.first, now.nodes.length - 1)];
const buds = () => now.nodes.filter(node => node.cycle);

function showProof() {
  const [main, ...lemmas] = data.proofs;
  now.moments = byId("order").checked ? now.proof.order : now.proof.steps;
  const back = now.proof !== main && element("a", "", main.name === null ? "← The main proof" : `← Lemma ${main.name}`);
  if (back) back.href = addressOf(main);
  const choice = element("select", "", element("option", "", `Lemmas (${lemmas.length})`),
    lemmas.map(lemma => element("option", "", lemma.name)));
  choice.ariaLabel = "Go to a lemma";
  choice.onchange = () => location.hash = addressOf(data.proofs[choice.selectedIndex]);
  fill(byId("proofs"), back, lemmas.length > 0 && choice);
  fill(byId("lemma"), now.proof.name !== null && `Lemma ${now.proof.name}. `);
  byId("slider").max = stepOf(lastMoment());
  byId("player").hidden = lastMoment() === 0;
  byId("order").parentNode.hidden = now.proof.order === undefined;
}

function showMoment(place, moves = false) {
  now.moment = within(place, lastMoment());
  const grown = now.moments.findIndex((other, at) => at >= now.moment && other.sheets);
  now.nodes = nodesAt(now.moments, now.moment, now.proof.first);
  now.known = asGrown(now.nodes, nodesAt(now.moments, grown, now.proof.first));
  Object.assign(now, { views: pool[now.moments[grown].sheets], bud: null, walk: null, zoom: 1 });
  const [{ heading, system }, verdict] = [pool[moment().about], pool[moment().verdict]];
  fill(byId("goal"), heading ?? sequent(now.nodes[0], null, false));
  fill(byId("system"), system);
  fill(byId("verdict"), verdict.words).className = verdict.state ?? "";

  const step = stepOf(now.moment);
  const [first, last] = momentsOf(step);
  const beat = last > first ? `, beat ${now.moment - first + 1} of ${last - first + 1}` : "";
  const title = `${byId("order").checked ? "In order," : "Step"} ${step} of ${stepOf(lastMoment())}${beat}. `;
  fill(byId("step"), lastMoment() > 0 && element("strong", "", title), moment().words);
  Object.assign(byId("slider"), { value: step, ariaValueText: title });
  byId("first").disabled = byId("back").disabled = now.moment === 0;
  byId("last").disabled = byId("next").disabled = byId("skip").disabled = now.moment === lastMoment();
  byId("proof").classList.toggle("grown", grown === now.moment);
  byId("tactics").parentNode.hidden = now.views.length < 2;
  refold();
  const focus = numbered(moment().focus);
  // A beat is about one board, even that of a node inside a folded tactic.
  select(last > first ? focus : focus.line, moves);
}

/** Takes the sheets that go with the folding that the reader has chosen. */
function refold() {
  const byTactics = now.views[Number(!byId("tactics").checked)] ?? now.views[0];
  byId("bookkeeping").parentNode.hidden = byTactics.length < 2;
  now.sheets = byTactics[Number(byId("bookkeeping").checked)] ?? byTactics[0];
  findLines(now.nodes, now.sheets[PAPER]);
}

/** Paints the sheet of the selected node as large as it fits, or else the whole tree. */
function showTree() {
  const [frame, tree] = [byId("window"), byId("tree")];
  const hadFocus = tree.contains(document.activeElement);
  const around = [...document.querySelectorAll("header, #story, footer")].map(part => part.getBoundingClientRect().height);
  byId("proof").style.setProperty("--around", around.reduce((sum, height) => sum + height, 20) + "px");
  const room = [frame.offsetWidth - 12, frame.offsetHeight - 12];
  let size = Math.max(LEGIBLE + 1, Math.min(15, room[0] / WIDE_EMS));
  const sheets = now.sheets[room[0] >= LEGIBLE * WIDE_EMS ? WIDE : NARROW];
  const parts = now.sheets[PAPER];
  const fitting = parts.length > FEW_PARTS ? 0 : Math.min(...extentOf(parts).map((ems, axis) => room[axis] / ems));
  // A tree that is too wide for one sheet may still fit in a few parts.
  if (byId("whole").checked || sheets.length > 1 && fitting >= LEGIBLE) {
    if (fitting >= LEGIBLE) size = Math.min(LARGE, fitting);
    fill(tree, paintParts(parts, now.known, buds()));
  } else {
    // The sheet stays as long as it serves, so that the nodes keep their places.
    now.sheet = sheetFor(now.node, sheets.includes(now.sheet) ? [now.sheet, ...sheets] : sheets);
    const sheet = paintSheet(now.sheet, now.known, buds(), null);
    size = Math.max(LEGIBLE, Math.min(LARGE, room[0] / sheet.ems[0], room[1] / sheet.ems[1]));
    fill(tree, sheet);
  }
  tree.style.setProperty("--em", size * now.zoom + "px");
  markTree(tree, now.nodes, now.node, now.bud);
  byId("legend").hidden = !byId("proof").matches(".grown") || !tree.querySelector(".trace");
  const selected = [...tree.querySelectorAll("[aria-current]")].at(-1);
  if (hadFocus) selected?.focus({ preventScroll: true });
  if (selected) follow(frame, selected);
}

/** Scrolls the tree, and never the page, until `selected` is in sight. */
function follow(frame, selected) {
  const [outer, own] = [frame, selected].map(part => part.getBoundingClientRect());
  const way = (low, high) => own[low] > outer[low] + 30 && own[high] < outer[high] - 30 ? 0
    : (own[low] + own[high] - outer[low] - outer[high]) / 2;
  frame.scrollBy(way("left", "right"), way("top", "bottom"));
}

function select(node, moves = false) {
  const through = buds().filter(bud => isAbove(bud, node) && cycleOf(bud).includes(node));
  now.node = node;
  now.bud = through.includes(now.bud) ? now.bud : through.find(bud => bud.cycle.state !== "invariant") ?? through[0];
  const told = moment().note;
  fill(byId("said"), told && element("p", "note", told),
    node.note && node.note !== told && element("p", "note", `At node ${node.number}: `, node.note));
  showTree();
  showCycle();
  showNode();
  now.stages = stagesAround(node);
  fill(byId("stages"), now.stages.length > 1 && now.stages.map((stage, place) =>
    Object.assign(element("button", "", stage.name), { onclick: () => showStage(place, true) })));
  showStage(ownStage(), moves);
}

/** Selects a node that the reader has chosen, which ends a walk. */
function pick(node) {
  now.walk = null;
  select(node);
}

/** Paper has the whole tree of this moment, and then every note up to it. */
function preparePrint() {
  const parts = fill(byId("paper"), paintParts(now.sheets[PAPER], now.known, buds()));
  markTree(parts, now.nodes, now.node, now.bud);
  const noted = now.nodes.filter(node => node.note);
  const others = new Map(now.moments.map((other, place) => [other.note, place]));
  for (const note of [undefined, ...noted.map(node => node.note)]) others.delete(note);
  fill(byId("notes"), noted.map(node => element("p", "", element("strong", "", `Node ${node.number}. `), node.note)),
    [...others].map(([note, place]) => element("p", "", element("strong", "", `Step ${stepOf(place)}. `), note)));
}

function pause() {
  clearTimeout(now.timer);
  now.timer = 0;
  byId("play").textContent = "Play";
}

function play() {
  if (now.moment === lastMoment()) return pause();
  byId("play").textContent = "Pause";
  const said = byId("story").textContent;
  now.timer = setTimeout(() => (showMoment(now.moment + 1, true), play()), PAUSE + READING * said.length);
}

function playOrPause() {
  if (now.timer) return pause();
  showMoment(now.moment === lastMoment() ? 0 : now.moment + 1, true);
  play();
}

function goToStep(step) {
  showMoment(momentsOf(step)[1]);
}

/** The neighbouring branch of the nearest fork that has one. */
function sideways(by) {
  for (let node = now.node.line; node.parent; node = node.parent.line) {
    const siblings = node.parent.line.shown;
    const next = siblings[siblings.indexOf(node) + by];
    if (next) return pick(next);
  }
}

function nextCycle() {
  const all = buds();
  if (all.length) pick(all.find(bud => bud.number > now.node.number) ?? all[0]);
}

function reorder() {
  showProof();
  showMoment(0);
}

const KEYS = {
  ArrowLeft: () => showMoment(now.moment - 1), ArrowRight: () => showMoment(now.moment + 1, true),
  PageUp: () => showMoment(now.moment - 1), PageDown: () => showMoment(now.moment + 1, true),
  n: () => goToStep(stepOf(now.moment + 1)), N: () => goToStep(stepOf(now.moment) - 1),
  Home: () => showMoment(0), End: () => showMoment(lastMoment()), p: playOrPause,
  t: () => now.proof.order && byId("order").click(),
  ArrowUp: () => pick(now.node.line.shown[0] ?? now.node), ArrowDown: () => pick(now.node.parent?.line ?? now.node),
  ",": () => sideways(-1), ".": () => sideways(1), c: nextCycle, w: walk,
  "[": () => showStage(now.stage - 1), "]": () => showStage(now.stage + 1, true),
};

function rescale(zoom) {
  now.zoom = Math.max(0.4, Math.min(3, zoom));
  showTree();
}

const BUTTONS = {
  first: KEYS.Home, back: KEYS.ArrowLeft, play: playOrPause, next: KEYS.ArrowRight, skip: KEYS.n, last: KEYS.End,
  smaller: () => rescale(now.zoom / 1.25), larger: () => rescale(now.zoom * 1.25), fit: () => rescale(1),
};

function listen() {
  for (const [id, action] of Object.entries(BUTTONS)) byId(id).onclick = action;
  byId("slider").oninput = () => goToStep(byId("slider").value);
  byId("order").onchange = reorder;
  for (const id of ["tactics", "bookkeeping", "whole"]) byId(id).onchange = () => (refold(), select(now.node.line));
  addEventListener("pointerdown", event => event.target === byId("play") || pause());
  addEventListener("hashchange", () => (pause(), readAddress(), scrollTo(0, 0)));
  addEventListener("beforeprint", preparePrint);
  addEventListener("afterprint", () => fill(byId("paper")));
  readAddress();
  addEventListener("resize", showTree);
}

const ready = unpack().then(listen, () => byId("plain").hidden = false);
addEventListener("keydown", event => {
  // Alt with an arrow is the browser's own. Some keyboards need AltGr for a bracket.
  const isChord = event.metaKey || (event.altKey || event.ctrlKey) && !"[]".includes(event.key);
  if (isChord || !Object.hasOwn(KEYS, event.key) || event.target instanceof HTMLSelectElement) return;
  event.preventDefault();
  ready.then(() => (event.key === "p" || pause(), KEYS[event.key]()));
});
