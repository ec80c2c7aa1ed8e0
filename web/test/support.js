// A user at the page, in Chromium. SAFRA_PAGE names the page, SAFRA the binary, and CHROMIUM may name the browser.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const PAGE = resolve(process.env.SAFRA_PAGE ?? join(ROOT, "target", "safra.html"));
export const FOLDER = mkdtempSync(join(tmpdir(), "safra-"));
process.on("exit", () => rmSync(FOLDER, { recursive: true, force: true }));

/** The README's first proof, up to the link. */
export const CYCLE = "nu X. []X<Enter><Enter><Enter><Enter><Enter>l<Enter>";
/** Only a test that is failing waits this long. */
const PATIENCE = 60_000;

/** @param {string[]} flags */
export function launch(flags = []) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = ["chromium", "google-chrome", "chromium-browser"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? found.find(existsSync);
  assert(executablePath, "install Chromium, or name it in CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", ...flags] });
}

/** Runs the binary. @param {string[]} args */
export function safra(...args) {
  return spawnSync(process.env.SAFRA ?? join(ROOT, "target", "debug", "safra"), args, { encoding: "utf8" });
}

export class User {
  /** Requests to anywhere but the page itself, and errors in its script. @type {string[]} */
  faults = [];

  /** @param {import("playwright-core").Page} page */
  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(PATIENCE);
    page.on("pageerror", (error) => this.faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
    page.on("request", (request) => request.isNavigationRequest() || request.url().startsWith("blob:") || this.faults.push(request.url()));
  }

  /** @param {string} address */
  async visit(address = pathToFileURL(PAGE).href) {
    await this.page.goto(address);
    await this.page.waitForSelector("body[data-ready]");
    return this;
  }

  async reload() {
    await this.page.reload();
    await this.page.waitForSelector("body[data-ready]");
  }

  /** A character is its own key, and others are named in angle brackets. @param {string} keys */
  async keys(keys) {
    for (const [text, name] of keys.matchAll(/<([A-Z][\w+]+)>|[^]/gu)) {
      await (name ? this.page.keyboard.press(name) : this.page.keyboard.type(text));
    }
  }

  /** @param {string} text */
  async paste(text) {
    await this.page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.activeElement?.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, text);
  }

  /** @param {string} command */
  async run(command) {
    await this.keys(":");
    await this.paste(command);
    await this.keys("<Enter>");
  }

  /** @param {string} name */
  button(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** @param {string[]} paths */
  async open(...paths) {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.button("Open…")]);
    await chooser.setFiles(paths);
  }

  /** Gives the path of the file that `act` downloads. @param {() => Promise<unknown>} act */
  async download(act) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), act()]);
    const path = join(mkdtempSync(join(FOLDER, "download-")), download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  async screen() {
    return (await this.page.locator(".xterm-rows > div").allTextContents()).join("\n");
  }

  /** Waits until the screen shows `text`, however it is broken into lines. @param {string | RegExp} text */
  async sees(text) {
    for (const start = Date.now(); ; await this.page.waitForTimeout(25)) {
      const screen = await this.screen();
      const words = screen.replace(/[\s│]+/g, " ");
      if (typeof text === "string" ? words.includes(text) : text.test(words)) return;
      assert(Date.now() - start < PATIENCE, `${text} is not on this screen:\n${screen}\n${this.faults.join("\n")}`);
    }
  }
}
