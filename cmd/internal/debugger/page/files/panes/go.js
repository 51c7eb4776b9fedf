// The program's translation to Go.

import { encodeDocument } from "../bytes.js";
import { call } from "../connection.js";
import { byId, classes } from "../dom.js";
import { reporting } from "../notice.js";
import { pointAtNothing, pointAtOffset, shouldReveal } from "../pointing.js";
import { isCompiled } from "../program.js";
import { store, watch } from "../store.js";
import { Lines, widthOf } from "../widgets/lines.js";
import { colour, GO } from "../widgets/syntax.js";

const level = byId("level");
const progress = byId("go-progress");

/** The translation in view, and what it was made from. `offsets` has that of the instruction behind each line, or -1. */
let shown = { texts: [], offsets: [] };
let isTranslating = false;
let current = new Set();
let pointed = new Set();

const lines = new Lines(byId("go"), {
  content: (index) => colour(shown.texts[index], GO),
  marks(index) {
    const role = store.state?.trap ? "trap" : "current";
    return { label: index + 1, className: classes({ [role]: current.has(index), pointed: pointed.has(index) }) };
  },
  onPoint(index, reveal) {
    if (isUpToDate() && shown.offsets[index] >= 0) pointAtOffset("go", shown.offsets[index], reveal);
    else pointAtNothing();
  },
});

function isUpToDate() {
  const same = (key) => shown.document?.[key] === store.listing?.document[key];
  return shown.level === level.value && ["name", "data", "machine", "defs"].every(same);
}

function linesFrom(offsets) {
  const found = new Set();
  shown.offsets.forEach((offset, index) => offsets.has(offset) && found.add(index));
  return found;
}

/**
 * Returns the lines that stand for some instructions. Most instructions have none of their own, as they only push
 * an operand. Those belong to the first later instruction that has any, which is the one that uses the operand.
 */
function counterparts(offsets) {
  if (!isUpToDate() || offsets.size === 0) return new Set();
  const own = linesFrom(offsets);
  if (own.size > 0) return own;
  const { program } = store;
  const [start] = offsets;
  const next = shown.offsets.reduce((least, offset) => (offset > start ? Math.min(least, offset) : least), Infinity);
  const [from, to] = [start, next].map((offset) => program.instructions[program.indexAt(offset)]);
  const isRelated = from && to && from.function === to.function && (!isCompiled(store.listing) || from.line === to.line);
  return isRelated ? linesFrom(new Set([next])) : own;
}

function markCurrent() {
  const { state } = store;
  if (state?.running) return;
  current = counterparts(new Set(state && (!state.ended || state.trap) ? [state.offset] : []));
  const [first] = current;
  lines.reveal(first);
  lines.redraw();
}

function markPointed() {
  pointed = counterparts(store.pointed?.offsets ?? new Set());
  const [first] = pointed;
  if (shouldReveal("go")) lines.reveal(first);
  lines.redraw();
}

function show(translation) {
  const isNewFile = translation.document.name !== shown.document?.name || translation.level !== shown.level;
  shown = translation;
  lines.setLength(shown.texts.length, widthOf(shown.texts));
  if (isNewFile) lines.reveal(shown.offsets.findIndex((offset) => offset >= 0));
  markCurrent();
  markPointed();
}

async function translate(request) {
  try {
    const { text, offsets } = await call("translate", { document: encodeDocument(request.document), readable: request.level === "readable" });
    return { ...request, texts: text.split("\n"), offsets };
  } catch (error) {
    return { ...request, texts: error.message.split("\n").map((line) => `// ${line}`), offsets: [] };
  }
}

/** Translates until the newest program is in view. Edits made meanwhile cost one more translation, however many they are. */
async function catchUp() {
  if (!store.listing) return;
  const { document, machine } = store.listing;
  lines.container.classList.toggle("stale", !isUpToDate());
  if (!machine && !document.typed) show({ document, level: level.value, texts: [], offsets: [] });
  if (isTranslating || !machine || isUpToDate()) return;
  isTranslating = true;
  progress.textContent = "translating…";
  show(await translate({ document, level: level.value }));
  progress.textContent = "";
  isTranslating = false;
  await catchUp();
}

level.onchange = catchUp;
byId("copy-go").onclick = reporting(() => navigator.clipboard.writeText(shown.texts.join("\n")));
watch(["listing"], catchUp);
watch(["state"], markCurrent);
watch(["pointed"], markPointed);
