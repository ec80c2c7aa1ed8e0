// Runs a job on a copy of the editor's memory, and sends that memory back.
import { Core } from "./core.js";

const REPORT_MS = 100;

/** @type {Core | undefined} */
let core;

/** @type {(answer: FromWorker, transfer?: Transferable[]) => void} */
const answer = (message, transfer) => postMessage(message, { transfer });

onmessage = async (/** @type {MessageEvent<ToWorker>} */ { data: { module, snapshot, now } }) => {
  try {
    // Memory cannot shrink, and what a dropped job has added would come back with the next.
    if (!core || core.size > snapshot.size) core = await Core.of(module);
    core.restore(snapshot);
    core.skew = now - performance.now();
    core.onReport = reporter();
    core.exports.work();
    const after = core.snapshot(snapshot.buffer);
    answer({ snapshot: after }, [after.buffer]);
  } catch (error) {
    answer({ failed: core ? core.cause(error) : `could not start (${String(error)})` });
  }
};

/** @returns {Core["onReport"]} */
function reporter() {
  let reported = performance.now();
  return (progress) => {
    if (performance.now() - reported < REPORT_MS) return;
    reported = performance.now();
    answer({ progress });
  };
}
