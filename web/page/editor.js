// The editor's loop: messages in, frames and files out. `src/tui/shell/browser/` is its other half.
import { Core } from "./core.js";
import { Runner } from "./runner.js";

/** Checks wait this long after a key, so that its frame is shown first. */
const FRAME_MS = 20;

/** @typedef {(exports: Exports) => void} Call */
/** @typedef {{ call: Call, time: number, isDrawn: boolean }} Logged */
/**
 * @typedef {object} Surroundings
 * @property {import("./files.js").Files} files
 * @property {(frame: Frame) => void} show
 * @property {(name: string, bytes: Bytes) => void} download
 * @property {() => Message[]} describe The size of the screen and the like, for a new editor.
 */

export class Editor {
  /** There is none while a new one is made. @type {Core | undefined} */
  #core;
  /** The running job, and the calls since its snapshot. @type {{ id: number, log: Logged[] } | undefined} */
  #job;
  /** @type {ArrayBuffer | undefined} */
  #spare;
  #runner = new Runner(() => this.#guard(() => {}));
  #timer = 0;

  /**
   * @param {WebAssembly.Module} module
   * @param {Surroundings} page
   */
  constructor(module, page) {
    this.module = module;
    this.page = page;
  }

  /** Starts afresh, from the files. */
  async start() {
    this.#core = await Core.of(this.module);
    for (const file of this.page.files.all()) this.#loading(file)(this.#core.exports);
    this.#core.exports.start(Math.random() * Number.MAX_SAFE_INTEGER);
    for (const message of this.page.describe()) this.tell(message);
  }

  /** @param {Message} message */
  tell(message) {
    const text = JSON.stringify(message, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
    const isTick = message === "wake" || (typeof message === "object" && "progress" in message);
    this.#apply((exports) => exports.receive(text), !isTick);
  }

  /** Tells it of a file that it did not write. @param {Stored} file */
  load(file) {
    this.#apply(this.#loading(file), false);
  }

  get fileLimit() {
    return this.#core?.exports.file_limit() ?? 0;
  }

  /** The open proof as a file would hold it. */
  session() {
    return this.#guard((core) => core.exports.session());
  }

  /** @type {(file: Stored) => Call} */
  #loading(file) {
    const holder = this.page.files.holder(file);
    return (exports) => exports.load(file.path, file.bytes, file.modified, holder);
  }

  /** @type {(call: Call, isDrawn: boolean) => void} */
  #apply(call, isDrawn) {
    this.#job?.log.push({ call, time: performance.now(), isDrawn });
    this.#guard((core) => call(core.exports));
  }

  /**
   * Runs `work` and shows the result. After a trap the memory cannot be trusted, but the files can.
   * @template T
   * @param {(core: Core) => T} work
   */
  #guard(work) {
    const core = this.#core;
    if (!core) return undefined;
    try {
      const result = work(core);
      this.#keep(core, true);
      this.#show(core);
      return result;
    } catch (error) {
      this.#runner.drop();
      [this.#core, this.#job] = [undefined, undefined];
      const complain = `That ${core.cause(error)}, so the editor has started again. Your work was kept`;
      void this.start().then(() => this.tell({ complain }));
      return undefined;
    }
  }

  /** @type {(core: Core, mayDownload: boolean) => void} */
  #keep({ exports }, mayDownload) {
    /** @type {Changes} */
    const { changed, downloads } = JSON.parse(exports.changes());
    const { files, download } = this.page;
    const owner = (/** @type {string} */ path) => (changed[path] ? files.tab : undefined);
    files.write(Object.keys(changed).map((path) => ({ path, bytes: exports.read(path), modified: Date.now(), owner: owner(path) })));
    for (const path of mayDownload ? downloads : []) {
      download(path.slice(path.lastIndexOf("/") + 1), exports.read(path) ?? new Uint8Array());
    }
  }

  /** @param {Core} core */
  #show(core) {
    /** @type {Frame} */
    const frame = JSON.parse(core.exports.draw());
    this.page.show(frame);
    clearTimeout(this.#timer);
    if (frame.patience !== null) this.#timer = window.setTimeout(() => this.tell("wake"), Math.max(frame.patience, FRAME_MS));
    if (this.#job?.id === frame.job) return;
    this.#runner.drop();
    this.#job = undefined;
    if (frame.job !== null && this.#runner.isFree) this.#run(core, frame.job);
  }

  /** @type {(core: Core, id: number) => void} */
  #run(core, id) {
    /** @type {Logged[]} */
    const log = [];
    const job = { module: this.module, snapshot: core.snapshot(this.#spare), now: performance.now() };
    this.#job = { id, log };
    this.#runner.run(job, (answer) => {
      if ("progress" in answer) return this.tell(answer);
      this.#job = undefined;
      if ("failed" in answer) return this.tell({ failed: `that ${answer.failed}; the proof is unchanged` });
      this.#guard(() => this.#adopt(core, answer.snapshot, log));
    });
  }

  /**
   * Takes over the memory in which the job has run, and repeats what happened here meanwhile.
   * @type {(core: Core, snapshot: Snapshot, log: Logged[]) => void}
   */
  #adopt(core, snapshot, log) {
    core.restore(snapshot);
    this.#spare = snapshot.buffer;
    this.#keep(core, true);
    for (const { call, time, isDrawn } of log) {
      core.skew = time - performance.now();
      call(core.exports);
      // What a click or a key does can depend on where things were drawn.
      if (isDrawn) core.exports.draw();
    }
    core.skew = 0;
    this.#keep(core, false);
    core.exports.receive(JSON.stringify("finished"));
  }
}
