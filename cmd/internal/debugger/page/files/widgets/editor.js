import { element } from "../dom.js";
import { Lines, widthOf } from "./lines.js";

/** From this many lines on, a textarea that has the focus makes scrolling stutter. */
const LONG_TEXT = 5000;
/** In milliseconds. A pause this long ends a turn of the wheel. */
const WHEEL_PAUSE = 200;

/**
 * Lines that can be edited. An invisible textarea lies over them, so that selection, undo and input methods are the browser's own.
 * Besides what Lines wants, the owner passes a `label` and `onEdit(oldLines)`.
 */
export class Editor extends Lines {
  #area;
  #refocusTimer = null;
  lines = [""];

  constructor(container, owner) {
    super(container, owner);
    this.#area = element("textarea", { ariaLabel: owner.label, wrap: "off", spellcheck: false, autocapitalize: "off" });
    this.body.append(this.#area);
    container.classList.add("editor");

    this.#area.oninput = () => {
      const oldLines = this.lines;
      this.#split();
      owner.onEdit(oldLines);
    };
    this.#area.onkeydown = (event) => this.#pressKey(event);
    this.#area.onkeyup = () => this.#followCaret();
    this.#area.onscroll = () => this.#undoScroll();
    container.addEventListener("wheel", () => this.#suspendFocus(), { passive: true });
    window.addEventListener("keydown", (event) => this.#typeWhileSuspended(event), { capture: true });
    this.#split();
  }

  get text() {
    return this.#area.value;
  }

  set text(text) {
    if (text === this.#area.value) return;
    this.#area.value = text;
    this.#area.setSelectionRange(0, 0);
    this.#split();
  }

  /** Puts the caret at a line and a column, both from 0. */
  focusAt(index, column) {
    const start = this.lines.slice(0, index).reduce((sum, line) => sum + line.length + 1, 0);
    const position = start + Math.min(column, this.lines[index]?.length ?? 0);
    this.#area.setSelectionRange(position, position);
    this.#area.focus({ preventScroll: true });
    this.#followCaret();
    this.reveal(index);
  }

  #split() {
    this.lines = this.#area.value.split("\n");
    this.setLength(this.lines.length, widthOf(this.lines));
  }

  #linesBeforeCaret() {
    return this.#area.value.slice(0, this.#area.selectionStart).split("\n");
  }

  #followCaret() {
    const index = this.#linesBeforeCaret().length - 1;
    if (index !== this.cursor) this.moveCursor(index);
  }

  #pressKey(event) {
    if (event.key === "F9") this.#followCaret();
    if (event.key !== "Enter" || event.ctrlKey || event.metaKey || event.isComposing) return;
    const [indent] = this.#linesBeforeCaret().at(-1).match(/^[ \t]*/);
    // No other way of inserting text keeps the history of undo.
    if (indent && document.execCommand("insertText", false, `\n${indent}`)) event.preventDefault();
  }

  /** The browser goes through all of a focused textarea in each frame. So a long one gives up the focus while the wheel turns. */
  #suspendFocus() {
    const isEditing = document.activeElement === this.#area || this.#refocusTimer !== null;
    if (!isEditing || this.lines.length < LONG_TEXT) return;
    this.#area.blur();
    clearTimeout(this.#refocusTimer);
    this.#refocusTimer = setTimeout(() => this.#resumeFocus(), WHEEL_PAUSE);
  }

  #resumeFocus() {
    clearTimeout(this.#refocusTimer);
    this.#refocusTimer = null;
    if (document.activeElement === document.body) this.#area.focus({ preventScroll: true });
  }

  /** A key goes to the text even then, and is not taken for one of the page's commands. */
  #typeWhileSuspended(event) {
    if (this.#refocusTimer === null || event.target !== document.body) return;
    this.#resumeFocus();
    event.stopPropagation();
  }

  /** The textarea must not scroll by itself, or it would part from the lines. It does when wide characters overflow it. */
  #undoScroll() {
    if (this.#area.scrollLeft > 0) this.body.style.minWidth = `${this.#area.scrollWidth}px`;
    this.container.scrollBy(this.#area.scrollLeft, this.#area.scrollTop);
    this.#area.scrollTo(0, 0);
  }
}
