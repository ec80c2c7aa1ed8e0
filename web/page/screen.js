// The terminal emulator: it shows frames, and turns keys, pastes and the mouse into messages.
import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";
import { keyName } from "./keys.js";

const CSI = "\x1b[";
const FONTS = "'DejaVu Sans Mono', Menlo, 'Cascadia Mono', Consolas, 'Noto Sans Mono', monospace";
/** The editor is laid out for at least 80 columns, so on a narrow screen the type shrinks. */
const fontSize = () => Math.max(7, Math.min(16, Math.floor((innerWidth - 24) / 80 / 0.61)));

export class Screen {
  #terminal = new Terminal({ fontFamily: FONTS, fontSize: fontSize(), scrollback: 0, macOptionClickForcesSelection: true });
  /** What has been written. @type {Partial<Frame>} */
  #shown = {};
  #ground = "";

  /**
   * @param {HTMLElement} element
   * @param {(message: Message) => void} tell
   */
  constructor(element, tell) {
    const [terminal, fit] = [this.#terminal, new FitAddon()];
    terminal.loadAddon(fit);
    terminal.open(element);
    // Lines do not wrap, and the mouse is reported in decimal.
    terminal.write(`${CSI}?7l${CSI}?1006h`);
    fit.fit();
    spareEqualRows(element);
    new ResizeObserver(() => {
      terminal.options.fontSize = fontSize();
      fit.fit();
    }).observe(element);
    terminal.onResize(() => {
      this.#shown = {};
      spareEqualRows(element);
      tell(this.size());
    });
    terminal.attachCustomKeyEventHandler((event) => this.#press(event, tell));
    terminal.onData((data) => messagesIn(data).forEach(tell));
    element.addEventListener("paste", (event) => {
      event.preventDefault();
      event.stopPropagation();
      tell({ paste: event.clipboardData?.getData("text/plain") ?? "" });
    }, { capture: true });
  }

  /** @returns {Message} */
  size() {
    return { resize: { width: this.#terminal.cols, height: this.#terminal.rows } };
  }

  focus() {
    this.#terminal.focus();
  }

  /** @param {Frame} frame */
  show(frame) {
    const { rows, cursor, mouse } = frame;
    const changed = rows.map((row, y) => (row === this.#shown.rows?.[y] ? "" : `${CSI}${y + 1}H${row}`));
    const place = cursor ? `${CSI}${cursor[1] + 1};${cursor[0] + 1}H${CSI}?25h` : `${CSI}?25l`;
    const mode = mouse === this.#shown.mouse ? "" : `${CSI}?1000${mouse ? "h" : "l"}`;
    const codes = changed.join("") + mode;
    if (codes || String(cursor) !== String(this.#shown.cursor)) this.#terminal.write(codes + place);
    this.#shown = frame;
    this.#colour(frame.background);
  }

  /** Gives the whole page the theme's background. @param {Frame["background"]} background */
  #colour(background) {
    const [r, g, b] = background ?? (matchMedia("(prefers-color-scheme: dark)").matches ? [0, 0, 0] : [255, 255, 255]);
    const [ground, isDark] = [`rgb(${r}, ${g}, ${b})`, r + g + b < 384];
    if (ground === this.#ground) return;
    this.#ground = ground;
    const ink = isDark ? "#ffffff" : "#000000";
    this.#terminal.options.theme = { background: ground, foreground: ink, cursor: ink, cursorAccent: ground, selectionBackground: "#80808080" };
    document.documentElement.style.setProperty("--ground", ground);
    document.documentElement.style.colorScheme = isDark ? "dark" : "light";
  }

  /**
   * Says whether the emulator is to see the event, which it needs for composing text.
   * @type {(event: KeyboardEvent, tell: (message: Message) => void) => boolean}
   */
  #press(event, tell) {
    if (event.type !== "keydown") return true;
    const key = keyName(event);
    if (key === undefined) return event.keyCode === 229 || event.key === "Dead";
    if (key === "ctrl-c" && this.#terminal.hasSelection()) return false;
    event.preventDefault();
    // After input, the emulator drops its selection, and takes the next frame without delay.
    this.#terminal.input("");
    tell({ key });
    return false;
  }
}

/**
 * The emulator makes every row afresh between the first and the last that have changed. A row that
 * keeps its elements need not be laid out and painted again.
 * @param {HTMLElement} element
 */
function spareEqualRows(element) {
  for (const row of element.querySelectorAll(".xterm-rows > div")) {
    row.replaceChildren = (...nodes) => {
      const isSame = (/** @type {Node | string} */ node, /** @type {number} */ place) => node instanceof Node && node.isEqualNode(row.childNodes[place]);
      if (nodes.length !== row.childNodes.length || !nodes.every(isSame)) Element.prototype.replaceChildren.apply(row, nodes);
    };
  }
}

/**
 * The emulator reports the mouse, and text that was composed.
 * @param {string} data
 * @returns {Message[]}
 */
function messagesIn(data) {
  if (!data.startsWith("\x1b")) return [...data].map((key) => ({ key: key === "\x7f" ? "backspace" : key === "\r" ? "enter" : key }));
  return [...data.matchAll(/<(\d+);(\d+);(\d+)M/g)].flatMap(/** @returns {Message[]} */ ([, button, column, row]) => {
    const [x, y] = [Number(column) - 1, Number(row) - 1];
    if (button === "0") return [{ click: { x, y } }];
    return button === "64" || button === "65" ? [{ wheel: { x, y, notches: button === "64" ? -1 : 1 } }] : [];
  });
}
