// The machine's words: the stack in frames, the machine's other groups, and the arrays, threads or blocks that they refer to.

import { byId, classes, count, element, plural, span } from "../dom.js";
import { pointAtNothing, pointAtOffset } from "../pointing.js";
import { store, update, watch } from "../store.js";

const MOST_PINNED = 4;
const pane = byId("memory");

const div = (className, ...children) => element("div", { className }, ...children);

/** The key lets the focus return to a button after the pane is redrawn. */
function button(key, properties, label) {
  const made = element("button", properties, label);
  made.dataset.focusKey = key;
  return made;
}

function changeView(changes) {
  update({ view: { ...store.view, ...changes } });
}

/** Returns the buttons that turn the pages of a long row, or nothing for a short one. */
function pager(key, { first, size, length }, turnTo) {
  if (length <= size) return "";
  const turn = (label, ariaLabel, index) => {
    const onclick = () => turnTo(Math.max(Math.min(index, length - size), 0));
    return button(`${key} ${label}`, { className: "link", ariaLabel, title: ariaLabel, onclick }, label);
  };
  const range = `${count(first)}–${count(Math.min(first + size, length) - 1)} of ${count(length)}`;
  return div("pager", turn("«", "First page", 0), turn("‹", "Previous page", first - size), range,
    turn("›", "Next page", first + size), turn("»", "Last page", length));
}

function wordPager({ name, page }) {
  return pager(name, page, (first) => changeView({ firstWords: { ...store.view.firstWords, [name]: first } }));
}

function pin(target) {
  const others = (store.view.pinned ?? []).filter(({ name }) => name !== target.name);
  changeView({ pinned: [target, ...others].slice(0, MOST_PINNED) });
  pane.querySelector(".target")?.scrollIntoView({ block: "nearest" });
}

function valueOf({ value, target }, key) {
  if (!target) return span("value", value);
  const properties = { className: "link value", title: `${value}; show it first`, onclick: () => pin(target) };
  return button(key, properties, `→ ${target.name}`);
}

/** Draws a word as a line with its index, name, type and value. */
function wordLine(row, word, i, isParameter = false) {
  const index = row.page.first + i;
  // A word that is named after its target, as in a list of arrays, has room to show its value too.
  const name = word.target && word.name === word.target.name ? word.value : word.name;
  const line = div(classes({ word: true, changed: word.changed, parameter: isParameter }),
    span("index", index), span("name", name ?? ""), valueOf(word, `${row.name} ${index}`), span("type", word.type));
  line.dataset.type = word.type;
  return line;
}

/** Draws a row as a grid of small cells, which suits words without names. */
function cells(row) {
  return div("cells", ...row.words.map((word, i) => {
    const index = row.page.first + i;
    const cell = div(classes({ cell: true, changed: word.changed }), span("index", index), valueOf(word, `${row.name} ${index}`));
    cell.title = word.type;
    cell.dataset.type = word.type;
    return cell;
  }));
}

function drawFrame(frame) {
  const place = frame.line ? `line ${frame.line}` : `offset ${frame.offset}`;
  const onclick = () => pointAtOffset("memory", frame.offset, true);
  const heading = element("h4", {}, span("title", frame.function || frame.name), button(frame.name, { className: "link", onclick }, place));
  heading.onpointerenter = () => pointAtOffset("memory", frame.offset, false);
  heading.onpointerleave = pointAtNothing;
  const words = frame.words.map((word, i) => wordLine(frame, word, i, frame.page.first + i < frame.parameters));
  return div("box frame", heading, ...words.reverse(), wordPager(frame));
}

function drawTarget(row) {
  const heading = element("h4", {}, span("title", row.name), span("remark", plural(row.page.length, "word")));
  return div("box target", heading, cells(row), wordPager(row));
}

function drawGroup(row) {
  const hasNames = row.words.some((word) => word.name);
  const words = hasNames ? row.words.map((word, i) => wordLine(row, word, i)) : [cells(row)];
  return div("box", ...words, wordPager(row));
}

/** The titles of the sections that are folded. The tagged machine's image starts so, as the byte code shows most of it. */
const folded = new Set(["image"]);

function section(title, remark, ...content) {
  const summary = element("summary", {}, title, span("remark", remark));
  summary.dataset.focusKey = title;
  summary.onclick = () => folded.delete(title) || folded.add(title);
  return element("details", { open: !folded.has(title) }, summary, ...content);
}

function drawState({ frames, framePage, groups, targets }) {
  const framePager = pager("frames", framePage, (firstFrame) => changeView({ firstFrame }));
  const stack = section("stack", `${plural(framePage.length, "frame")}, top first`, ...frames.map(drawFrame), framePager);
  const others = groups.map((row) => section(row.name, row.page.length ? count(row.page.length) : "none", row.page.length ? drawGroup(row) : ""));
  if (targets.length > 0) others.unshift(section("contents", "of what the words refer to", ...targets.map(drawTarget)));
  return [div("stack", stack), div("others", ...others)];
}

function draw() {
  const focusKey = pane.contains(document.activeElement) && document.activeElement.dataset.focusKey;
  const scrolls = [...pane.children].map((half) => half.scrollTop);
  pane.replaceChildren(...(store.state ? drawState(store.state) : []));
  [...pane.children].forEach((half, i) => half.scrollTo(0, scrolls[i] ?? 0));
  if (focusKey) pane.querySelector(`[data-focus-key="${CSS.escape(focusKey)}"]`)?.focus({ preventScroll: true });
}

watch(["state"], draw);
