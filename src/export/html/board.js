// A board as a chessboard with piles, and a trace map as lines.

const TRACE_ROW = 30, TRACE_WIDTH = 144;
/** A board with more rows than this shows only those on which something stands or has changed. */
const TALL = 8;

/** The chips' marks, which are those of the editor. */
const MARKS = [["covered", "( ) covered"], ["born", "+ new"], ["invariant", "* invariant"], ["faulty", "✗ at fault"]];

/** `old` has the stacks that were on its square before, if the change is to be shown in motion. */
function drawPile(names, marks, old) {
  const marked = name => {
    const has = mark => marks[mark]?.includes(name);
    const words = (has("born") ? "+" : "") + name + (has("faulty") ? "✗" : has("invariant") ? "*" : "");
    const made = chip(name, has("covered") ? `(${words})` : words);
    made.classList.toggle("faulty", has("faulty"));
    made.classList.toggle("drops", Boolean(old) && !old.some(stack => stack.includes(name)));
    return made;
  };
  const empty = element("span", old && !old.length ? "empty drops" : "empty", "ε");
  const longer = old?.find(stack => stack.length > names.length && names.every((name, level) => stack[level] === name));
  const lost = old?.some(stack => String(stack) === String(names)) ? [] : longer?.slice(names.length) ?? [];
  const lifted = lost.length > 0 && element("div", "pile lifts", lost.map(name => chip(name)));
  if (lifted) lifted.onanimationend = () => lifted.remove();
  return element("div", "pile", names.length ? names.map(marked) : empty, lifted);
}

/**
 * `marks` has the chips that are born, invariant and faulty, and the squares that are changed.
 * With the board `before`, chips drop onto their squares and are lifted off them.
 */
function drawBoard(board, marks, before) {
  const { rows, columns } = pool[board.axes];
  if (!rows.length) return element("p", "dim", "This sequent has no trace values, so its board has no squares.");
  marks = { ...marks, covered: board.covered };
  const squares = rows.map((_, row) => columns.map((_, column) =>
    element("div", (row + column) % 2 ? "square" : "square dark")));
  const old = (row, column) => before
    ? before.stacks.filter(stack => stack[0] === row && stack[1] === column).map(stack => stack[2]) : null;
  for (const [row, column, names] of board.stacks) squares[row][column].append(drawPile(names, marks, old(row, column)));
  for (const [row, column] of marks.changed ?? []) squares[row]?.[column]?.classList.add("changed");
  const isUsed = row => [...board.stacks, ...marks.changed ?? []].some(([own]) => own === row);
  const kept = rows.flatMap((_, row) => rows.length <= TALL || isUsed(row) ? [row] : []);
  const rest = rows.length - kept.length;
  const grid = kept.length > 0 && element("div", "chessboard", element("div"), columns.map(name => element("div", "column", name)),
    kept.map(row =>
      [element("div", "row formula", text(rows[row][0]), element("div", "dim", text(rows[row][1]))), squares[row]]));
  const side = Math.max(2.2, Math.min(6, 18 / rows.length, 15 / columns.length));
  if (grid) grid.style.cssText = `--columns: ${columns.length}; --side: ${side}rem`;
  const used = MARKS.filter(([mark]) => marks[mark]?.some(name => board.control.includes(name)));
  return [
    element("p", "", element("span", "dim", "control "), chips(board.control)), grid,
    rest > 0 && element("p", "key dim", `${rest} ${grid ? "more " : ""}row${rest > 1 ? "s have" : " has"} no stack.`),
    element("p", "key dim", used.map(([, words]) => element("span", "", words))),
  ];
}

/** The conclusion's values on the left, the premise's on the right, and a line for each trace. */
function drawTraces(map, title) {
  const [from, to] = [pool[map.from].rows, pool[map.to].rows];
  const level = row => (row + 0.5) * TRACE_ROW;
  const line = ([start, end, kind = "", words]) => {
    const [a, b, middle] = [level(start), level(end), TRACE_WIDTH / 2];
    // Lines cross in the middle, so the words of a slanting one stand nearer to its start.
    const [x, y] = a === b ? [middle, a] : [0.34 * TRACE_WIDTH, a + 0.22 * (b - a)];
    return shape("g", { class: kind },
      shape("path", { d: `M0 ${a}C${middle} ${a} ${middle} ${b} ${TRACE_WIDTH - 6} ${b}` }),
      shape("polygon", { points: [TRACE_WIDTH, b, TRACE_WIDTH - 9, b - 5, TRACE_WIDTH - 9, b + 5] }),
      words && shape("text", { x, y }, words));
  };
  const going = new Set(map.traces.map(([start]) => start));
  const ends = from.map((_, row) => !going.has(row) && shape("path", { d: `M0 ${level(row)}h18m0 -6v12` }));
  const names = rows => element("div", "formula", rows.map(([name]) => {
    const made = element("div", "", text(name));
    made.title = made.textContent;
    return made;
  }));
  const height = Math.max(from.length, to.length) * TRACE_ROW;
  const lines = shape("svg", { width: TRACE_WIDTH, height, role: "img", "aria-label": title },
    ends, map.traces.map(line));
  return [element("h3", "", title), element("div", "traces", names(from), lines, names(to))];
}
