import { element, span } from "../dom.js";

/** In pixels. lines.css takes it from here. */
export const LINE_HEIGHT = 18;
/** Lines are made in blocks of this many, with one block to spare on each side of those in view. */
const BLOCK = 16;

const compact = new Intl.NumberFormat("en", { notation: "compact" });

/**
 * A scrolling list of lines with a margin. Only the lines near the view exist as elements, so its length costs nothing.
 *
 * Its owner passes these functions of a line's index, of which only the first is required:
 *
 *   content    returns the line's nodes, which are kept until the next refresh
 *   marks      returns {className, label, runs, note}, which may differ at each redraw
 *   onPoint    the pointer or the cursor has come to the line; it gets null when they leave
 *   onToggle   the margin was clicked, or F9 or Enter pressed
 */
export class Lines {
  #owner;
  #margin = element("div", { className: "window" });
  #text = element("div", { className: "window" });
  #sheet;
  #drawn = null; // the range of lines that exist
  #isScheduled = false;
  #pointed = null;

  length = 0;
  /** The line that the keyboard acts on. */
  cursor = 0;

  constructor(container, owner) {
    this.container = container;
    this.#owner = owner;
    this.body = element("div", { className: "body" }, this.#text);
    const margin = element("div", { className: "margin" }, this.#margin);
    this.#sheet = element("div", { className: "sheet" }, margin, this.body);
    container.classList.add("lines");
    container.style.setProperty("--line-height", `${LINE_HEIGHT}px`);
    container.append(this.#sheet);

    container.onscroll = () => this.redraw();
    new ResizeObserver(() => this.redraw()).observe(container);
    this.#sheet.onpointermove = (event) => this.#point(this.#indexAt(event));
    this.#sheet.onpointerleave = () => this.#point(null);
    this.body.onpointerdown = (event) => this.moveCursor(this.#indexAt(event) ?? this.length - 1);
    margin.onpointerdown = (event) => this.#toggle(this.#indexAt(event));
    container.addEventListener("focusout", () => this.#owner.onPoint?.(null));
    container.onkeydown = (event) => this.#pressKey(event);
  }

  /** Says that the content has changed. The width is that of the longest line, in characters. */
  setLength(length, width) {
    this.length = length;
    this.cursor = Math.max(Math.min(this.cursor, length - 1), 0);
    this.#sheet.style.height = `${(length + 1) * LINE_HEIGHT}px`;
    this.body.style.minWidth = `${width + 3}ch`;
    this.container.style.setProperty("--digits", String(length).length);
    this.refresh();
  }

  /** Says that the content has changed, but not its size. */
  refresh() {
    this.#drawn = null;
    this.redraw();
  }

  /** Scrolls a line into view, with a little of what surrounds it. */
  reveal(index) {
    if (index === undefined || index < 0) return;
    const { scrollTop, clientHeight } = this.container;
    const top = index * LINE_HEIGHT;
    const context = Math.min(2 * LINE_HEIGHT, clientHeight / 8);
    const isInView = top - context >= scrollTop && top + LINE_HEIGHT + context <= scrollTop + clientHeight;
    if (!isInView) this.container.scrollTop = top - Math.round(clientHeight / 3 / LINE_HEIGHT) * LINE_HEIGHT;
  }

  moveCursor(index) {
    if (this.length === 0) return;
    this.cursor = Math.max(Math.min(index, this.length - 1), 0);
    this.#owner.onPoint?.(this.cursor, true);
    this.redraw();
  }

  redraw() {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    requestAnimationFrame(() => {
      this.#isScheduled = false;
      this.#draw();
    });
  }

  #draw() {
    const { scrollTop, clientHeight } = this.container;
    const blockAt = (y) => Math.floor(y / LINE_HEIGHT / BLOCK);
    const first = Math.max((blockAt(scrollTop) - 1) * BLOCK, 0);
    const end = Math.min((blockAt(scrollTop + clientHeight) + 2) * BLOCK, this.length);
    if (first !== this.#drawn?.first || end !== this.#drawn?.end) this.#makeLines(first, end);
    for (let index = first; index < end; index++) {
      this.#mark(index, this.#margin.children[index - first], this.#text.children[index - first]);
    }
  }

  #makeLines(first, end) {
    const indexes = Array.from({ length: end - first }, (_, i) => first + i);
    this.#margin.replaceChildren(...indexes.map(() => element("div", {}, span("label"), span("runs"))));
    this.#text.replaceChildren(...indexes.map((index) => element("div", {}, ...this.#owner.content(index))));
    this.#margin.style.top = `${first * LINE_HEIGHT}px`;
    this.#text.style.top = `${first * LINE_HEIGHT}px`;
    this.#drawn = { first, end };
  }

  #mark(index, margin, text) {
    const { className = "", label = "", runs = 0, note = "" } = this.#owner.marks?.(index) ?? {};
    text.className = `line ${className} ${index === this.cursor ? "cursor" : ""}`;
    text.dataset.note = note;
    margin.className = text.className;
    const [labelCell, runsCell] = margin.children;
    labelCell.textContent = label;
    runsCell.textContent = runs > 0 ? `${compact.format(runs)}×` : "";
    runsCell.style.setProperty("--heat", Math.min(Math.log10(runs + 1) / 6, 1));
  }

  #indexAt({ clientY }) {
    const index = Math.floor((clientY - this.#sheet.getBoundingClientRect().top) / LINE_HEIGHT);
    return index >= 0 && index < this.length ? index : null;
  }

  #point(index) {
    if (index === this.#pointed) return;
    this.#pointed = index;
    this.#owner.onPoint?.(index, false);
  }

  #toggle(index) {
    if (index !== null && index < this.length) this.#owner.onToggle?.(index);
  }

  #pressKey(event) {
    // An editor within the list moves its own caret.
    const isOwn = event.target === this.container && !event.ctrlKey && !event.metaKey;
    const page = Math.floor(this.container.clientHeight / LINE_HEIGHT);
    const distance = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity }[event.key];
    if (event.key === "F9" || (isOwn && event.key === "Enter")) {
      event.preventDefault();
      this.#toggle(this.cursor);
    } else if (isOwn && distance !== undefined) {
      event.preventDefault();
      this.moveCursor(this.cursor + distance);
      this.reveal(this.cursor);
    }
  }
}

/** Returns the width of the longest of some lines, or a little more if they have tabs. */
export function widthOf(lines) {
  return lines.reduce((most, line) => Math.max(most, line.replaceAll("\t", "    ").length), 0);
}
