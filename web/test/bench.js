// Usage: node web/test/bench.js [PART]
// The page's size, how soon it is ready, and how soon a key is on the screen in every shipped session,
// or in those with PART in their path.
import { readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { PAGE, ROOT, User, launch } from "./support.js";

const STARTS = 7;
/** Moving, another view, the inspector, pruning and undoing. */
const KEYS = "g j j j k G k v v i q g x u".split(" ");

/** @type {(name: string, times: number[]) => void} */
function report(name, times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (/** @type {number} */ share) => sorted[Math.round(share * (sorted.length - 1))].toFixed(1);
  console.log(`${name}: median ${at(0.5)} ms, 95% ${at(0.95)} ms, worst ${at(1)} ms, of ${times.length}`);
}

/** In the page: the time from the next key to the next change of the screen's elements, if there is one. */
function watchKey() {
  const time = new Promise((resolve) => {
    addEventListener("keydown", ({ timeStamp }) => {
      const observer = new MutationObserver(() => resolve(performance.now() - timeStamp));
      observer.observe(document.getElementsByClassName("xterm-rows")[0], { childList: true, subtree: true });
      setTimeout(() => resolve(observer.disconnect()), 500);
    }, { once: true, capture: true });
  });
  return { time };
}

console.log(`size: ${statSync(PAGE).size} bytes`);
const starts = [];
for (let round = 0; round < STARTS; round++) {
  // A new browser each time, so that nothing is compiled already.
  const browser = await launch();
  const user = new User(await browser.newPage());
  await user.visit();
  await user.sees("Tutorial");
  starts.push(await user.page.evaluate(() => performance.now()));
  await browser.close();
}
report("ready", starts);

const browser = await launch();
const user = await new User(await browser.newPage({ viewport: { width: 1280, height: 720 } })).visit();
const sessions = readdirSync(join(ROOT, "sessions"), { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ron") && name.includes(process.argv[2] ?? ""));
const times = [];
for (const name of sessions) {
  await user.open(join(ROOT, "sessions", name));
  await user.sees(new RegExp(`^ ?${basename(name)}`));
  for (const key of KEYS) {
    await user.page.waitForTimeout(60);
    const watch = await user.page.evaluateHandle(watchKey);
    await user.page.keyboard.press(key);
    const time = await watch.evaluate(({ time }) => time);
    if (typeof time === "number") times.push(time);
  }
  await user.keys("<Escape>:q!<Enter>");
  await user.sees("Tutorial");
}
report(`key to screen in ${sessions.length} sessions`, times);
await browser.close();
