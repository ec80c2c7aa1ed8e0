// Keeps a worker, and gives it one job at a time.
import workerText from "safra:worker";

/** A job that was dropped has this long to end before its worker is replaced. */
const GRACE_MS = 40;

const address = URL.createObjectURL(new Blob([workerText], { type: "text/javascript" }));

export class Runner {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {((answer: FromWorker) => void) | undefined} */
  #listener;
  #timer = 0;
  /** Whether the worker can take a job. */
  isFree = true;

  /** @param {() => void} onFree Called when a job that was dropped is out of the way. */
  constructor(onFree) {
    this.onFree = onFree;
  }

  /**
   * @param {ToWorker} job
   * @param {(answer: FromWorker) => void} listener
   */
  run(job, listener) {
    this.#worker ??= this.#hire();
    this.#worker.postMessage(job, [job.snapshot.buffer]);
    [this.#listener, this.isFree] = [listener, false];
  }

  /** Forgets the job. */
  drop() {
    if (!this.#listener) return;
    this.#listener = undefined;
    this.#timer = window.setTimeout(() => this.#hear({ failed: "was stopped" }), GRACE_MS);
  }

  #hire() {
    const worker = new Worker(address);
    worker.onmessage = ({ data }) => worker === this.#worker && this.#hear(data);
    worker.onerror = () => worker === this.#worker && this.#hear({ failed: "needs a worker, which the browser refused" });
    return worker;
  }

  /** @param {FromWorker} answer */
  #hear(answer) {
    const listener = this.#listener;
    if ("progress" in answer) return listener?.(answer);
    if ("failed" in answer) {
      this.#worker?.terminate();
      this.#worker = undefined;
    }
    clearTimeout(this.#timer);
    [this.#listener, this.isFree] = [undefined, true];
    return listener ? listener(answer) : this.onFree();
  }
}
