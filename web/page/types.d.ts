/** The functions of `src/tui/shell/browser/`. */
interface Exports {
  start(seed: number): void;
  receive(message: string): void;
  draw(): string;
  load(path: string, bytes: Uint8Array | undefined, modified: number, holder: Holder): void;
  read(path: string): Bytes | undefined;
  changes(): string;
  file_limit(): number;
  session(): string | undefined;
  work(): void;
  reserve_gaps(): Uint32Array;
  release_gaps(): void;
}

/** What the module imports. */
interface Host {
  now(): number;
  date(): number;
  report(units: number): void;
  panicked(message: string): void;
}

/** The glue that wasm-bindgen writes, which `web/build` wraps so that each call makes another. */
declare module "safra:glue" {
  type Start = (options: { module_or_path: WebAssembly.Module }) => Promise<{ memory: WebAssembly.Memory }>;
  export default function glue(host: Host): Exports & Start;
}

/** The text of `worker.js`, bundled. */
declare module "safra:worker" {
  const text: string;
  export default text;
}

type Bytes = Uint8Array<ArrayBuffer>;
type Holder = "nobody" | "other-tab" | "unknown";

/** `Message` in `tab.rs`. */
type Message =
  | "save" | "given" | "resume" | "offer-recovery" | "wake" | "finished"
  | { key: string } | { paste: string } | { command: string } | { open: string }
  | { say: string } | { complain: string } | { failed: string }
  | { click: { x: number; y: number } }
  | { wheel: { x: number; y: number; notches: number } }
  | { resize: { width: number; height: number } }
  | { dark: boolean } | { progress: number };

/** `Frame` in `tab.rs`. */
interface Frame {
  rows: string[];
  cursor: [number, number] | null;
  background: [number, number, number] | null;
  mouse: boolean;
  patience: number | null;
  job: number | null;
  is_busy: boolean;
  is_unsaved: boolean;
}

/** `Changes` in `store.rs`. */
interface Changes {
  changed: Record<string, boolean>;
  downloads: string[];
}

/** A file. Without bytes it has been deleted. `owner` is the tab that had it locked. */
interface Stored {
  path: string;
  bytes?: Bytes;
  modified: number;
  owner?: string;
}

/** A copy of the module's memory: its size, and the parts of it that are in use, end to end. */
interface Snapshot {
  size: number;
  parts: [start: number, end: number][];
  buffer: ArrayBuffer;
}

type ToWorker = { module: WebAssembly.Module; snapshot: Snapshot; now: number };
type FromWorker = { progress: number } | { snapshot: Snapshot } | { failed: string };
