// The byte code, as a listing with a heading for each function.

import { breakpointOffsets, toggleAtOffset } from "../breakpoints.js";
import { byId, classes, plural, span } from "../dom.js";
import { pointAtNothing, pointAtOffset, shouldReveal } from "../pointing.js";
import { problems } from "../problems.js";
import { store, watch } from "../store.js";
import { Lines, widthOf } from "../widgets/lines.js";
import { ASSEMBLY, colour } from "../widgets/syntax.js";

/** Each is {text, offset, index} for an instruction, and {text} for a heading. */
let rows = [];
let rowByOffset = new Map();
let breakpoints = new Set();

const isHeading = (row) => rows[row].offset === undefined;

const lines = new Lines(byId("code"), {
  content: (row) => (isHeading(row) ? [span("heading", rows[row].text)] : colour(rows[row].text, ASSEMBLY)),
  marks: (row) => (isHeading(row) ? {} : marksOf(rows[row])),
  onPoint(row, reveal) {
    if (row === null || isHeading(row)) pointAtNothing();
    else pointAtOffset("code", rows[row].offset, reveal);
  },
  onToggle: (row) => toggleAtOffset(rows[isHeading(row) ? row + 1 : row].offset),
});

function marksOf({ offset, index }) {
  const { state, pointed } = store;
  const problem = state ? problems().byOffset.get(offset) : undefined;
  const className = classes({
    current: state?.offset === offset && !state.ended,
    pointed: pointed?.offsets.has(offset),
    breakpoint: breakpoints.has(offset),
    [problem?.kind]: problem,
  });
  return { className, label: offset, runs: state?.counts[index], note: problem?.message };
}

function showProgram() {
  const { instructions } = store.program;
  rows = [];
  rowByOffset = new Map();
  instructions.forEach(({ offset, text, function: name }, index) => {
    if (name && name !== instructions[index - 1]?.function) rows.push({ text: name });
    rowByOffset.set(offset, rows.length);
    rows.push({ text, offset, index });
  });
  lines.setLength(rows.length, widthOf(rows.map((row) => row.text)));
  lines.container.style.setProperty("--digits", String(instructions.at(-1)?.offset ?? 0).length);
  byId("code-size").textContent = plural(instructions.length, "instruction");
}

watch(["program"], showProgram);
watch(["program", "breakpoints"], () => {
  breakpoints = new Set(breakpointOffsets());
});
watch(["state", "pointed", "breakpoints"], () => lines.redraw());
watch(["state"], () => {
  const { state } = store;
  lines.container.classList.toggle("stale", !state);
  if (!state || state.running) return;
  lines.cursor = rowByOffset.get(state.offset) ?? lines.cursor;
  lines.reveal(rowByOffset.get(state.offset));
});
watch(["pointed"], () => {
  if (!shouldReveal("code")) return;
  const [first] = store.pointed.offsets;
  lines.reveal(rowByOffset.get(first));
});
