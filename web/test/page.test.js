// The built page, used by keys and mouse.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { fromSevenBits, toSevenBits } from "../page/packing.js";
import { CYCLE, FOLDER, PAGE, ROOT, User, launch, safra } from "./support.js";

const browser = await launch();
after(() => browser.close());

const BOX = '(version: 2, system: "mu", goal: "nu X. []X", steps: ["nu", "mod", "link 0"])';
/** Annotating this takes minutes. */
const HARD = join(ROOT, "tests/data/graphs/lexicographic-5.ron");

/**
 * A test in a fresh profile, in which the page must make no request and throw no error.
 * @param {string} name
 * @param {(user: User) => Promise<void>} body
 */
function scenario(name, body) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1200, height: 720 } });
    try {
      const user = new User(await context.newPage());
      await body(user);
      assert.deepEqual(user.faults, []);
    } finally {
      await context.close();
    }
  });
}

/** @type {(name: string, text: string) => string} */
function file(name, text) {
  writeFileSync(join(FOLDER, name), text);
  return join(FOLDER, name);
}

test("bytes of every value and every length come back from seven bits", () => {
  for (let length = 0; length < 300; length++) {
    const bytes = Uint8Array.from({ length }, (_, place) => place * 37 + length);
    assert.doesNotMatch(toSevenBits(bytes), /[\0\n\r<]/);
    assert.deepEqual(fromSevenBits(toSevenBits(bytes)), bytes);
  }
});

scenario("the README's first proof is downloaded, and `safra check` accepts it", async (user) => {
  await user.visit();
  await user.keys(`${CYCLE}a`);
  await user.sees("✓ reset proof");
  const saved = await user.download(() => user.keys(":w box.ron<Enter>"));
  assert.equal(basename(saved), "box.ron");
  assert.equal(safra("check", "--reset", saved).status, 0);
  const figure = await user.download(() => user.run("export svg box.svg"));
  assert.match(readFileSync(figure, "utf8"), /<svg/);
});

scenario("it works from a static host with no special headers", async (user) => {
  const server = createServer((_, response) => response.setHeader("Content-Type", "text/html").end(readFileSync(PAGE)));
  await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(undefined)));
  try {
    await user.visit(`http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`);
    await user.keys(`${CYCLE}a`);
    await user.sees("✓ reset proof");
    await user.reload();
    await user.sees("Recover untitled");
  } finally {
    server.close().closeAllConnections();
  }
});

scenario("the buttons open, save and help, and a file can be dropped", async (user) => {
  await user.visit();
  await user.button("Help");
  await user.sees("Open the command line");
  await user.open(file("box.ron", BOX));
  await user.sees("no invariant");
  await user.keys("a");
  await user.sees("✓ reset proof");
  assert.equal(safra("check", "--reset", await user.download(() => user.button("Save"))).status, 0);
  const dataTransfer = await user.page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "box.ron"));
    return transfer;
  }, BOX);
  await user.page.dispatchEvent("main", "drop", { dataTransfer });
  await user.sees("no invariant");
  await user.button("Recent");
  await user.sees("box-earlier-1.ron");
});

scenario("work is offered back after a reload and after a crash", async (user) => {
  await user.visit();
  await user.keys(CYCLE);
  await user.reload();
  await user.sees("Recover untitled");
  await user.keys("<Enter>");
  await user.sees("Recovered 3 steps");
  await user.keys("a");
  await user.sees("✓ reset proof");
  const context = user.page.context();
  await Promise.all([user.page.waitForEvent("crash"), context.newCDPSession(user.page).then((tab) => void tab.send("Page.crash").catch(() => {}))]);
  const next = await new User(await context.newPage()).visit();
  await next.sees("Recover untitled");
  await next.keys("<Enter>");
  await next.sees("✓ reset proof");
});

const SHEET = `(title: "Sheet", tasks: [
  (proof: (system: "mu", goal: "nu X. []X"), task: "Prove it.", until: [Verdict("reset-proof")]),
])`;

scenario("a workbook goes on after a reload, and `safra mark` marks its download", async (user) => {
  const [built, sheet] = [join(FOLDER, "sheet.html"), file("sheet.ron", SHEET)];
  execFileSync(process.execPath, [join(ROOT, "web/build"), built, sheet, "--from", PAGE]);
  await user.visit(pathToFileURL(built).href);
  await user.sees("Prove it.");
  await user.keys(":nu<Enter>:mod<Enter>");
  const score = async () => JSON.parse(safra("mark", sheet, await user.download(() => user.button("Save")), "--json").stdout).score;
  assert.equal(await score(), 0);
  await user.keys(":link 0<Enter>");
  await user.reload();
  await user.sees("no invariant");
  await user.keys("a");
  await user.sees("✓ reset proof");
  await user.reload();
  assert.equal(await score(), 1);
});

scenario("a workbook under a name of one's own goes on too", async (user) => {
  await user.visit();
  await user.open(file("sheet.ron", SHEET));
  await user.sees("Prove it.");
  const begun = await user.download(() => user.run("save-workbook ada.ron"));
  await user.keys(":nu<Enter>:mod<Enter>:link 0<Enter>");
  await user.reload();
  await user.sees("Go on");
  await user.keys("<ArrowDown><Enter>");
  await user.sees("no invariant");
  assert.equal(basename(await user.download(() => user.keys("<Control+s>"))), basename(begun));
});

scenario("two tabs leave each other's work alone", async (first) => {
  await first.visit();
  await first.keys(CYCLE);
  await first.sees("no invariant");
  const second = await new User(await first.page.context().newPage()).visit();
  await second.run("recover");
  await second.sees("no unsaved work");
  await second.keys("p | !p<Enter>");
  await second.download(() => second.run("w same.ron"));
  await first.run("w same.ron");
  await first.sees("exists already");
  await first.page.close();
  await second.reload();
  await second.keys("<Enter>");
  await second.sees("Recovered 3 steps");
});

scenario("long work leaves the keys alive, and esc stops it with nothing lost", async (user) => {
  await user.visit();
  await user.open(HARD);
  await user.sees("Open goal 0");
  await user.run("note mine");
  await user.keys("a");
  await user.sees(/so far\. Press esc to stop/);
  await user.keys("i");
  await user.sees("Node 0");
  await user.keys("q<Escape>");
  await user.sees("Stopped. Nothing was changed.");
  await user.sees("mine");
  await user.run("step");
  await user.sees("5 open goals");
});

scenario("a long search stops on esc, and the next one ends", async (user) => {
  const holes = [...Array(12).keys()];
  const pigeons = [...holes, holes.length];
  const homeless = pigeons.map((pigeon) => `(${holes.map((hole) => `!p${pigeon}h${hole}`).join(" & ")})`);
  const sharing = holes.flatMap((hole) => pigeons.flatMap((one) => pigeons.slice(0, one).map((other) => `p${one}h${hole} & p${other}h${hole}`)));
  await user.visit();
  await user.paste([...homeless, ...sharing].join(" | "));
  await user.keys("<Enter>");
  await user.run("prove");
  await user.sees("Press esc to stop");
  await user.keys("<Escape>");
  await user.sees("Stopped. Nothing was changed.");
  await user.run("new (mu X. []X) | (nu Y. <>Y)");
  await user.run("prove");
  await user.sees("✓ reset proof");
});

/** Has the page's workers run `before` first. @type {(user: User, before: string) => Promise<unknown>} */
const inWorkers = (user, before) =>
  user.page.addInitScript((before) => {
    const create = URL.createObjectURL;
    URL.createObjectURL = (blob) => create(blob instanceof Blob && blob.type === "text/javascript" ? new Blob([before, blob], blob) : blob);
  }, before);

scenario("what is typed while a job runs is still there when it has ended", async (user) => {
  await inWorkers(user, "{ const post = postMessage; self.postMessage = (...all) => setTimeout(() => post(...all), 2500); }");
  await user.visit();
  await user.keys(`${CYCLE}a`);
  await user.sees("Press esc to stop");
  await user.keys(":note meanwhile");
  await user.sees("✓ reset proof");
  await user.keys("<Enter>");
  await user.sees("¶ meanwhile");
});

scenario("a job that runs out of stack says so, and changes nothing", async (user) => {
  await inWorkers(user, "{ const deeper = () => 1 + deeper(); performance.now = deeper; }");
  await user.visit();
  await user.keys(`${CYCLE}a`);
  await user.sees("more stack than the browser gives; the proof is unchanged");
  await user.sees("no invariant");
});

test("a job that runs out of memory says so, and changes nothing", async () => {
  const small = await launch(["--js-flags=--wasm-max-mem-pages=480"]);
  try {
    const user = await new User(await small.newPage()).visit();
    await user.open(HARD);
    await user.sees("Open goal 0");
    await user.keys("a");
    await user.sees("more memory than the browser gives; the proof is unchanged");
    await user.run("step");
    await user.sees("5 open goals");
  } finally {
    await small.close();
  }
});

scenario("if the editor itself runs out of stack, it starts again and offers the work", async (user) => {
  await user.visit();
  await user.keys(CYCLE);
  await user.sees("The trace condition holds");
  await user.page.evaluate(() => {
    const now = performance.now;
    performance.now = () => {
      if (!new Error().stack?.includes("wasm")) return now.call(performance);
      performance.now = now;
      throw new RangeError("Maximum call stack size exceeded");
    };
  });
  await user.keys("k");
  await user.sees("more stack than the browser gives, so the editor has started again");
  await user.keys("<Enter>");
  await user.sees("Recovered 3 steps");
});

for (const [trouble, refuse] of Object.entries({
  "refuses to store": () => Object.defineProperty(window, "indexedDB", { get: () => { throw new DOMException("", "SecurityError"); } }),
  "is full": () => (IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); }),
})) {
  scenario(`a browser that ${trouble} is reported, with the download`, async (user) => {
    await user.page.addInitScript(refuse);
    await user.visit();
    await user.open(file("box.ron", BOX));
    await user.sees("no invariant");
    await user.page.getByRole("alert").getByText(trouble).waitFor();
    await user.keys("a");
    await user.sees("✓ reset proof");
    assert.equal(safra("check", "--reset", await user.download(() => user.button("Download my work"))).status, 0);
  });
}

scenario("a link carries a goal or a session, as text", async (user) => {
  const address = pathToFileURL(PAGE).href;
  await user.visit(`${address}#system=kleene&goal=${encodeURIComponent("a <= a")}+b`);
  await user.sees(/a ?\+ ?b/);
  await user.run("note <img src=x onerror=alert(1)> \x1b]0;title\x07");
  await user.button("Share…");
  await user.page.getByText("works only here").waitFor();
  const link = await user.page.getByLabel("Link").inputValue();
  const other = await new User(await browser.newPage()).visit(link);
  await other.sees("<img src=x onerror=alert(1)>");
  assert.deepEqual([await other.page.title(), other.faults], ["Safra", []]);
  await other.visit(link.slice(0, -20));
  await other.sees("cut short");
  await other.visit(`${address}#session=${gzipSync(Buffer.alloc(129 << 20)).toString("base64url")}`);
  await other.sees("larger than a file may be");
  await other.page.close();
});

scenario("a lecturer puts files into the released page, with Node or with nothing", async (user) => {
  const [built, box] = [join(FOLDER, "course.html"), file("a <b>.ron", BOX)];
  execFileSync(process.execPath, [join(ROOT, "web/build"), built, box, "--from", PAGE], { env: {} });
  await user.visit(pathToFileURL(built).href);
  await user.sees("no invariant");
  assert.equal(safra("check", await user.download(() => user.button("Save"))).status, 0);
  await user.button("Share…");
  const made = await user.download(() => user.page.getByLabel("Files for the page").setInputFiles([box, file("other.ron", BOX)]));
  await user.visit(pathToFileURL(made).href);
  await user.sees(/a <b>\.ron.*other\.ron/);
  await user.keys("<Enter>");
  await user.sees("no invariant");
});

scenario("a paste is text, and other layouts type their symbols", async (user) => {
  await user.visit();
  await user.paste("p % either\r\n| !p\n");
  await user.sees("✓ p ∨ ¬p");
  /** @type {(init: KeyboardEventInit) => Promise<void>} */
  const press = async (init) => {
    for (const type of ["keydown", "keyup"]) await user.page.dispatchEvent(".xterm-helper-textarea", type, init);
  };
  await press({ key: "|", code: "IntlBackslash", ctrlKey: true, altKey: true });
  await press({ key: "[", code: "Digit5", altKey: true });
  await press({ key: "]", code: "Digit9", modifierAltGraph: true });
  await user.page.keyboard.insertText("◇");
  const tab = await user.page.context().newCDPSession(user.page);
  await tab.send("Input.imeSetComposition", { text: "´", selectionStart: 1, selectionEnd: 1 });
  await tab.send("Input.insertText", { text: "é" });
  await user.sees("| !p|[]◇é");
  await press({ key: "г", code: "KeyU", ctrlKey: true });
  await user.sees("Type a goal");
});

scenario("the mouse, resizing, and dark and light", async (user) => {
  await user.page.emulateMedia({ colorScheme: "dark" });
  await user.visit();
  const ground = (/** @type {string} */ colour) => user.page.waitForFunction((colour) => getComputedStyle(document.body).backgroundColor === colour, colour);
  await ground("rgb(27, 32, 42)");
  await user.page.emulateMedia({ colorScheme: "light" });
  await ground("rgb(253, 252, 248)");
  await user.run("theme dark");
  await user.reload();
  await ground("rgb(27, 32, 42)");
  await user.keys(CYCLE);
  await user.sees("no invariant");
  const row = await user.page.locator(".xterm-rows > div").nth(3).boundingBox();
  assert(row);
  await user.page.mouse.click(row.x + 150, row.y + row.height / 2);
  await user.sees("Board at 1");
  const width = async () => (await user.screen()).split("\n")[1].length;
  const before = await width();
  await user.page.setViewportSize({ width: 1700, height: 600 });
  await user.sees(new RegExp(`─{${before - 20}}`));
  assert((await width()) > before);
});
