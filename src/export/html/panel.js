// The cards beside the tree: the selected cycle, the inference that leads to the selected node, and that node.

/** How many bookkeeping rules in a row are taken apart with one inference. */
const BOOKKEEPING = 12;

function showCycle() {
  const [bud, { paths }] = [now.bud, pool[moment().verdict]];
  const path = paths[bud?.cycle.path ?? 0];
  const isOwn = bud?.cycle.state === "bad";
  const walker = Object.assign(element("button", "", now.walk ? "Walk on" : path ? "Walk the bad path" : "Walk this cycle"),
    { id: "walk", onclick: walk });
  byId("cycle").className = "card " + (bud?.cycle.state ?? "bad");
  fill(byId("cycle"),
    bud ? element("h2", "", text(bud.cycle.title, bud)) : path && element("h2", "", "✗ Not a proof"),
    (bud || path) && element("p", "", walker, now.walk && element("span", "dim", ` ${now.walk.words}`)),
    isOwn && element("p", "", path.words), bud && element("p", "", text(bud.cycle.reasons, bud)),
    !isOwn && path && element("p", "", bud && "But this is not a proof. ", path.words));
}

/** Goes on by one node: along a bad path if there is one, and otherwise round the selected cycle. */
function walk() {
  const path = pool[moment().verdict].paths[now.bud?.cycle.path ?? 0];
  if (!now.walk && !path && !now.bud) return;
  const { stem, loop } = now.walk ?? path ?? { stem: [], loop: cycleOf(now.bud).map(node => node.number).reverse() };
  const visit = now.walk ? now.walk.visit + 1 : path ? 0 : loop.indexOf(now.node.number) + 1;
  const round = visit - stem.length;
  const node = numbered(round < 0 ? stem[visit] : loop[round % loop.length]);
  const lap = round < 0 ? "on the way to the loop" : `lap ${1 + Math.floor(round / loop.length)}`;
  now.walk = { stem, loop, visit, words: `At node ${node.number}, ${lap}.` };
  select(node);
}

function showNode() {
  const node = now.node;
  const { legend, warnings } = pool[moment().about];
  fill(byId("node"), element("h2", "", `Node ${node.number}`),
    element("p", "formula", sequent(node, node.parent?.line)),
    element("p", "links", citedAt(node.line).map(name => linkToLemma(name))),
    warnings.map(warning => element("p", "", "Note: ", warning)),
    legend.length > 0 && element("dl", "formula", legend.map(([name, meaning]) =>
      [element("dt", "", name), element("dd", "", ":= ", meaning)])));
}

/** The stages of the inference that leads to `node`, on through its bookkeeping and the jump of a bud. */
function stagesAround(node) {
  const chain = [node];
  while (chain.length < BOOKKEEPING && chain[0].parent?.isBookkeeping) chain.unshift(chain[0].parent);
  while (chain.length < BOOKKEEPING && chain.at(-1).isBookkeeping) chain.push(chain.at(-1).children[0]);
  const [start, end] = [chain[0].parent ?? chain[0], chain.at(-1)];
  const arrivals = chain.filter(own => own.parent)
    .flatMap(own => own.arrival.map(index => ({ ...pool[index], node: own, from: own.parent })));
  const jump = end.cycle ? [{ ...pool[end.cycle.jump], node: end, isJump: true }] : [];
  const first = { name: `Node ${start.number}`, board: start.board, node: start };
  return [first, ...arrivals, ...jump];
}

/** The stage at which the board is that of the selected node. */
function ownStage() {
  return now.stages.findLastIndex(stage => stage.node === now.node && !stage.isJump);
}

/** The inference that a stage is part of, with the help on its rule. */
function inferenceOf({ from, node }) {
  if (!from) return null;
  let first = from;
  while (first.continues && first.parent) first = first.parent;
  return [`From node ${from.number} to ${node.number} by `, element("strong", "", text(from.rule)),
    first.tactic && `, in the tactic ${first.tactic}`, ". ", element("span", "dim", text(from.help[1]))];
}

function whyEmpty(node) {
  for (let below = node; below; below = below.parent) {
    if (pool[below.board].stacks.length) return "The board is empty: every stack has fallen off or been given up, so no trace is followed here.";
  }
  return "The board is empty: no Pop has put a stack on it. Annotation adds Pops where a cycle needs them.";
}

/** With `moves`, the chips that the stage has changed drop into their places. */
function showStage(place, moves = false) {
  now.stage = within(place, now.stages.length - 1);
  const stage = now.stages[now.stage];
  const board = pool[stage.board];
  const cycle = now.bud && cycleOf(now.bud).includes(stage.node) ? now.bud.cycle : {};
  const at = stage.isJump ? stage.node.companion : stage.board === stage.node.board && stage.node;
  fill(byId("board-title"), at ? `Board at ${at.number}` : `On the way to ${stage.node.number}`);
  [...byId("stages").children].forEach((button, own) => button.ariaPressed = own === now.stage);
  fill(byId("inference"), inferenceOf(stage));
  fill(byId("sentence"), text(stage.sentence, stage.node));
  const faulty = cycle.culprit?.chip ? [cycle.culprit.chip] : [];
  const before = moves && !stage.isJump && pool[now.stages[now.stage - 1]?.board];
  const isEmpty = !board.stacks.length && pool[board.axes].rows.length > 0;
  fill(byId("board"), isEmpty && element("p", "dim why", whyEmpty(stage.node)),
    drawBoard(board, { ...stage, invariant: cycle.invariant ?? [], faulty }, before));
  const traced = stage.map === undefined ? now.stages.find(own => own.map !== undefined) : stage;
  fill(byId("traces"),
    traced && drawTraces(pool[traced.map], `Traces from ${traced.node.parent.number} to ${traced.node.number}`));
  writeAddress();
}
