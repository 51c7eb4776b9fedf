// The source, which can be edited.

import { followEdit, hasBreakpoint, toggleAtLine } from "../breakpoints.js";
import { fromText } from "../bytes.js";
import { byId, classes } from "../dom.js";
import { pointAtLine, pointAtNothing, shouldReveal } from "../pointing.js";
import { problems } from "../problems.js";
import { isCompiled } from "../program.js";
import { editDocument, store, update, watch } from "../store.js";
import { Editor } from "../widgets/editor.js";
import { ASSEMBLY, C, colour, findComments } from "../widgets/syntax.js";

const ASSEMBLY_EXTENSIONS = { m: ".i", mach: ".ma", rstack: ".rsa", tagged: ".asm" };

let isC = false;
/** For each line of C, whether it starts within a comment. */
let comments = [];

const editor = new Editor(byId("source"), {
  label: "Source",
  content: (index) => colour(editor.lines[index], isC ? C : ASSEMBLY, comments[index]),
  marks: (index) => marksOf(index + 1),
  onPoint: (index, reveal) => (index === null ? pointAtNothing() : pointAtLine("source", index + 1, reveal)),
  onToggle: (index) => toggleAtLine(index + 1),
  onEdit(oldLines) {
    comments = isC ? findComments(editor.lines) : [];
    followEdit(oldLines, editor.lines);
    editDocument({ data: fromText(editor.text), typed: true });
  },
});

/** Puts the caret at a line and a column, both from 1. */
export function editAt(line, column) {
  editor.focusAt(line - 1, column - 1);
}

function marksOf(line) {
  const { program, state, pointed } = store;
  const problem = problems().byLine.get(line);
  // A line has run as often as its busiest instruction, since a jump may skip the others.
  const runs = program.ownIndexesOn(line).reduce((most, index) => Math.max(most, state?.counts[index] ?? 0), 0);
  const className = classes({
    current: state?.line === line && !state.ended,
    pointed: pointed?.line === line && pointed.offsets.size > 0,
    breakpoint: hasBreakpoint(line),
    [problem?.kind]: problem,
  });
  return { className, label: line, runs, note: problem?.message };
}

function showListing() {
  const { document: { name, typed }, machine, byteCode, text } = store.listing;
  const hasNoSource = byteCode && !typed;
  document.title = `${name} · m2go`;
  byId("name").textContent = name;
  byId("source").hidden = hasNoSource;
  byId("no-source").hidden = !hasNoSource;
  byId("disassemble").hidden = !machine;
  byId("source-pane").classList.toggle("narrow", hasNoSource);
  if (!typed) {
    const oldLines = editor.lines;
    editor.text = hasNoSource ? "" : text;
    followEdit(oldLines, editor.lines); // the file may have been rewritten on the disk
  }

  isC = isCompiled(store.listing);
  comments = isC ? findComments(editor.lines) : [];
  editor.refresh();
}

function disassemble() {
  const { document, machine, text } = store.listing;
  const [family] = machine.split("-");
  const name = document.name.replace(/\.[^.]*$/, "") + ASSEMBLY_EXTENSIONS[family];
  update({ document: { ...document, name, machine, data: fromText(text) }, breakpoints: [] });
}

byId("disassemble").onclick = disassemble;
watch(["listing"], showListing);
watch(["state", "pointed", "breakpoints"], () => editor.redraw());
watch(["state"], () => {
  // The view stays where the user is typing.
  const isFreshEdit = store.document.typed && store.state?.step === 0;
  if (store.state && !store.state.running && !isFreshEdit) editor.reveal(store.state.line - 1);
});
watch(["pointed"], () => {
  if (shouldReveal("source")) editor.reveal(store.pointed.line - 1);
});
