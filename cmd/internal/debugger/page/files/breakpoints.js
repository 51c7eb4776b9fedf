// A breakpoint is {line, nth}: the nth instruction of a source line, from 0. Unlike an offset, that outlasts an edit.

import { store, update } from "./store.js";

export function breakpointOffsets() {
  const offsets = store.breakpoints.map(({ line, nth }) => store.program.offsetsOn(line)[nth]);
  return offsets.filter((offset) => offset !== undefined);
}

export function hasBreakpoint(line) {
  return store.breakpoints.some((point) => point.line === line);
}

/** Removes the breakpoints that match, or adds one if none does. */
function toggle(added, matches) {
  const others = store.breakpoints.filter((point) => !matches(point));
  update({ breakpoints: others.length < store.breakpoints.length ? others : [...others, added] });
}

export function toggleAtLine(chosen) {
  const line = hasBreakpoint(chosen) ? chosen : store.program.nextLineWithCode(chosen);
  if (line !== undefined) toggle({ line, nth: 0 }, (point) => point.line === line);
}

export function toggleAtOffset(offset) {
  const line = store.program.lineAt(offset);
  const nth = store.program.offsetsOn(line).indexOf(offset);
  toggle({ line, nth }, (point) => point.line === line && point.nth === nth);
}

/** Keeps each breakpoint with its text when lines are added or removed above it. */
export function followEdit(oldLines, newLines) {
  const growth = newLines.length - oldLines.length;
  if (growth === 0) return;
  const firstChanged = oldLines.findIndex((text, index) => text !== newLines[index]) + 1;
  const breakpoints = store.breakpoints.flatMap(({ line, nth }) => {
    if (firstChanged === 0 || line < firstChanged) return [{ line, nth }];
    const moved = line + growth;
    if (line === firstChanged && newLines[moved - 1] !== oldLines[line - 1]) return [{ line, nth }];
    return moved < firstChanged ? [] : [{ line: moved, nth }];
  });
  update({ breakpoints });
}
