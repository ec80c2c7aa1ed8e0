// The page's address, which holds all that is shown.

/** The address at which the reader left each proof, by the name of its lemma. */
const left = new Map();

/** The step that a moment belongs to. A step of many edits has a moment for each of its beats. */
function stepOf(place) {
  return now.moments.slice(0, place).filter(other => !other.goesOn).length;
}

/** The places of the first and the last moment of a step. */
function momentsOf(step) {
  const ends = now.moments.flatMap((other, place) => other.goesOn ? [] : [place]);
  const own = within(step, ends.length - 1);
  return [own ? ends[own - 1] + 1 : 0, ends[own]];
}

function readAddress() {
  const address = new URLSearchParams(location.hash.slice(1) || data.address);
  now.proof = data.proofs.find(proof => proof.name === address.get("lemma")) ?? data.proofs[0];
  byId("order").checked = address.has("order") && now.proof.order !== undefined;
  byId("tactics").checked = address.get("tactics") !== "open";
  byId("bookkeeping").checked = address.get("bookkeeping") === "hidden";
  byId("whole").checked = address.has("whole");
  showProof();
  // Someone who follows a link to a lemma wants to see it finished.
  const step = address.get("order") ?? address.get("step") ?? (now.proof === data.proofs[0] ? 0 : Infinity);
  const [first, last] = momentsOf(step);
  showMoment(address.has("beat") ? first + within(Number(address.get("beat")) - 1, last - first) : last);
  if (address.has("node")) {
    const node = numbered(address.get("node"));
    // A link to a node inside a tactic shows that node, unless it says otherwise.
    if (node.line !== node && node.continues && !address.has("tactics")) byId("tactics").checked = false;
    now.bud = address.has("cycle") ? numbered(address.get("cycle")) : null;
    refold();
    select(node);
  }
  if (address.has("stage")) showStage(address.get("stage"));
}

function writeAddress() {
  const step = stepOf(now.moment);
  const fields = {
    lemma: now.proof.name,
    [byId("order").checked ? "order" : "step"]: step,
    beat: moment().goesOn ? now.moment - momentsOf(step)[0] + 1 : null,
    node: now.node.number,
    cycle: now.bud?.number,
    stage: now.stage === ownStage() ? null : now.stage,
    tactics: !byId("tactics").checked ? "open" : now.node.line !== now.node ? "folded" : null,
    bookkeeping: byId("bookkeeping").checked ? "hidden" : null,
    whole: byId("whole").checked ? 1 : null,
  };
  const given = Object.entries(fields).filter(([, value]) => value !== null && value !== undefined);
  const address = "#" + new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  left.set(now.proof.name, address);
  // Browsers refuse this in a sandboxed frame, and when it is asked too often.
  try { history.replaceState(null, "", address); } catch { /* The page works without it. */ }
}

/** Where the reader left a proof, or else its end, or its beginning if proofs are told in order. */
function addressOf(proof) {
  const last = proof.steps.filter(other => !other.goesOn).length - 1;
  const place = byId("order").checked ? { order: "0" } : { step: String(last), node: String(proof.first) };
  return left.get(proof.name) ?? "#" + new URLSearchParams({ ...proof.name !== null && { lemma: proof.name }, ...place });
}

function linkToLemma(name, words = null) {
  const proof = data.proofs.find(other => other.name === name);
  const link = element("a", "", words ?? ["Lemma ", name]);
  if (proof) link.href = addressOf(proof);
  return link;
}
