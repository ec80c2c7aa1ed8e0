// One instance of the WebAssembly module, and copying its memory to and from another.
import glue from "safra:glue";

const PAGE_BYTES = 1 << 16;

export class Core {
  /** Added to the clock, which must read in a worker and in a replay as it did in the page. */
  skew = 0;
  /** Called when a job says how far it has come. @type {(units: number) => void} */
  onReport = () => {};
  #panic = "";
  #memory = new WebAssembly.Memory({ initial: 0 });

  exports = glue({
    now: () => performance.now() + this.skew,
    report: (units) => this.onReport(units),
    date: Date.now,
    panicked: (message) => {
      this.#panic = message;
    },
  });

  /** @param {WebAssembly.Module} module */
  static async of(module) {
    const core = new Core();
    core.#memory = (await core.exports({ module_or_path: module })).memory;
    return core;
  }

  get size() {
    return this.#memory.buffer.byteLength;
  }

  /**
   * @param {ArrayBuffer} [spare] Is used if it fits, since new memory is slow to touch.
   * @returns {Snapshot}
   */
  snapshot(spare) {
    const parts = between(this.exports.reserve_gaps(), this.size);
    const length = parts.reduce((sum, [start, end]) => sum + end - start, 0);
    const fits = spare && spare.byteLength >= length && spare.byteLength < 4 * length;
    const buffer = fits ? spare : new ArrayBuffer(Math.ceil(length * 1.25));
    let place = 0;
    for (const [start, end] of parts) {
      new Uint8Array(buffer).set(new Uint8Array(this.#memory.buffer, start, end - start), place);
      place += end - start;
    }
    this.exports.release_gaps();
    return { size: this.size, parts, buffer };
  }

  /** @param {Snapshot} snapshot */
  restore({ size, parts, buffer }) {
    this.#memory.grow(Math.max(0, size - this.size) / PAGE_BYTES);
    let place = 0;
    for (const [start, end] of parts) {
      new Uint8Array(this.#memory.buffer).set(new Uint8Array(buffer, place, end - start), start);
      place += end - start;
    }
    this.exports.release_gaps();
  }

  /**
   * Why the module trapped, as the end of a sentence.
   * @param {unknown} error
   */
  cause(error) {
    if (this.#panic) return `failed through a bug in Safra (${this.#panic})`;
    const isTooDeep = /stack|recursion|out of bounds/i.test(String(error));
    return `needed more ${isTooDeep ? "stack" : "memory"} than the browser gives`;
  }
}

/**
 * What lies between the gaps, whose starts and ends alternate.
 * @param {Uint32Array} gaps
 * @param {number} size
 * @returns {Snapshot["parts"]}
 */
function between(gaps, size) {
  const ends = [...gaps.sort(), size];
  return ends.flatMap((start, place) => (place % 2 === 1 ? [[start, ends[place + 1]]] : []));
}
