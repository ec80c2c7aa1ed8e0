// The files, kept in IndexedDB and shared with other tabs. If that fails they last as long as the tab.
import { fromBase64, toBase64 } from "./packing.js";

const NAME = "safra";
/** What is sure to fit into the session's storage. */
const SESSION_BYTES = 1_500_000;
/** Some browsers never answer when storage is off. */
const OPENING_MS = 3000;

export class Files {
  /** Every tab holds a lock of this name while it lives. */
  tab = `safra-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
  /** Called with a file that another tab has changed or let go of. @type {(file: Stored) => void} */
  onChange = () => {};
  /** Why work is not being kept, if it is not. */
  trouble = "";
  /** @type {Map<string, Stored>} */
  #files = new Map();
  /** @type {IDBDatabase | undefined} */
  #database;
  /** The paths whose last change could not be stored. @type {Set<string>} */
  #unkept = new Set();
  /** The paths whose last change has not been stored yet. @type {Set<string>} */
  #pending = new Set();
  /** The tabs that live, if the browser tells. @type {Set<string | undefined> | undefined} */
  #living;
  /** The tab that this one was before a reload. Its lock may outlast it for a moment. */
  #predecessor = "";
  #channel = new BroadcastChannel(NAME);

  /** @param {() => void} onTrouble Called when `trouble` has changed. */
  constructor(onTrouble) {
    this.onTrouble = onTrouble;
  }

  async open() {
    const inherited = this.#succeed();
    try {
      this.#database = await openDatabase();
      const stored = await result(this.#database.transaction(NAME).objectStore(NAME).getAll());
      for (const file of stored) this.#files.set(file.path, file);
    } catch {
      this.#report("This browser refuses to store your work, so it is lost when the page closes.");
    }
    this.write(inherited.filter((file) => file.modified >= (this.#files.get(file.path)?.modified ?? 0)));
    await new Promise((done) => {
      const hold = () => new Promise(() => done(undefined));
      (navigator.locks?.request(this.tab, hold) ?? Promise.resolve()).then(done, done);
    });
    await this.#callRoll();
    this.#channel.onmessage = (/** @type {MessageEvent<Stored[]>} */ { data }) => {
      for (const file of data) {
        this.#living?.add(file.owner);
        this.#files.set(file.path, file);
        this.onChange(file);
      }
    };
    addEventListener("focus", async () => {
      await this.#callRoll();
      this.all().filter((file) => file.owner && file.owner !== this.tab).forEach(this.onChange);
    });
  }

  all() {
    return [...this.#files.values()];
  }

  /** @param {string} path */
  get(path) {
    return this.#files.get(path)?.bytes;
  }

  /** @type {(file: Stored) => Holder} */
  holder({ owner }) {
    if (!owner || owner === this.tab || owner === this.#predecessor) return "nobody";
    if (!this.#living) return "unknown";
    return this.#living.has(owner) ? "other-tab" : "nobody";
  }

  /** Adds a file that is neither stored nor shared. @param {Stored} file */
  lend(file) {
    this.#files.set(file.path, file);
  }

  /** Stores all of the changes or none. @param {Stored[]} changed */
  write(changed) {
    if (changed.length === 0) return;
    for (const file of changed) {
      this.#files.set(file.path, file);
      this.#pending.add(file.path);
    }
    this.#channel.postMessage(changed);
    this.#store(changed);
    // Apart from these, so that a file that never fits does not keep out the journal.
    this.#store(this.all().filter((file) => this.#unkept.has(file.path) && !changed.includes(file)));
  }

  /** @param {Stored[]} files */
  #store(files) {
    if (!this.#database || files.length === 0) return;
    const fail = (/** @type {unknown} */ error) => {
      for (const { path } of files) this.#unkept.add(path);
      const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
      this.#report(`This browser's storage ${isFull ? "is full" : "has failed"}, so your latest work is lost when the page closes.`);
    };
    try {
      const transaction = this.#database.transaction(NAME, "readwrite");
      const store = transaction.objectStore(NAME);
      // Deletions come last, so that they do not happen if a write throws.
      for (const file of files.filter((file) => file.bytes)) store.put(file);
      for (const file of files.filter((file) => !file.bytes)) store.delete(file.path);
      transaction.onabort = () => fail(transaction.error);
      transaction.oncomplete = () => {
        for (const file of files) {
          this.#unkept.delete(file.path);
          if (this.#files.get(file.path) === file) this.#pending.delete(file.path);
        }
        if (this.#unkept.size === 0) this.#report("");
      };
      transaction.commit();
    } catch (error) {
      fail(error);
    }
  }

  /** @param {string} trouble */
  #report(trouble) {
    if (trouble === this.trouble) return;
    this.trouble = trouble;
    this.onTrouble();
  }

  async #callRoll() {
    const locks = await navigator.locks?.query().catch(() => undefined);
    this.#living = locks && new Set(locks.held?.map((lock) => lock.name));
  }

  /**
   * A reload can cut off the last writes to the database, which take a moment. So a tab leaves them
   * to its successor in the session's storage, which is small but is written at once.
   * @returns {Stored[]}
   */
  #succeed() {
    try {
      /** @type {{ tab: string, files: (Omit<Stored, "bytes"> & { text?: string })[] }} */
      const { tab, files } = JSON.parse(sessionStorage.getItem(NAME) ?? '{ "tab": "", "files": [] }');
      this.#predecessor = tab;
      const forget = () => sessionStorage.removeItem(NAME);
      forget();
      addEventListener("pageshow", forget);
      addEventListener("pagehide", () => this.#bequeath());
      return files.map(({ text, ...file }) => ({ ...file, bytes: text === undefined ? undefined : fromBase64(text) }));
    } catch {
      // Storage is refused, which `open` reports.
      return [];
    }
  }

  #bequeath() {
    const pending = this.all().filter(({ path }) => this.#pending.has(path));
    const fits = pending.reduce((sum, { bytes }) => sum + (bytes?.length ?? 0), 0) < SESSION_BYTES;
    const files = (fits ? pending : []).map(({ bytes, ...file }) => ({ ...file, text: bytes && toBase64(bytes) }));
    sessionStorage.setItem(NAME, JSON.stringify({ tab: this.tab, files }));
  }
}

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
function result(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** @returns {Promise<IDBDatabase>} */
function openDatabase() {
  const request = indexedDB.open(NAME, 1);
  request.onupgradeneeded = () => request.result.createObjectStore(NAME, { keyPath: "path" });
  return Promise.race([result(request), new Promise((_, reject) => setTimeout(reject, OPENING_MS))]);
}
