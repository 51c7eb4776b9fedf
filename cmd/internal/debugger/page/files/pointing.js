// Pointing at a line in one pane marks its counterparts in the others.

import { store, update } from "./store.js";

/** The other panes scroll only once the pointer rests, or they would jump about as it passes. */
const REST_MILLISECONDS = 400;
let resting;

export function pointAtLine(pane, line, reveal) {
  point({ pane, line, offsets: new Set(store.program.offsetsOn(line)), reveal });
}

export function pointAtOffset(pane, offset, reveal) {
  point({ pane, line: store.program.lineAt(offset), offsets: new Set([offset]), reveal });
}

export function pointAtNothing() {
  point(null);
}

function point(pointed) {
  clearTimeout(resting);
  update({ pointed });
  if (pointed && !pointed.reveal) {
    resting = setTimeout(() => point({ ...pointed, reveal: true }), REST_MILLISECONDS);
  }
}

/** Returns whether a pane should scroll to what is pointed at. */
export function shouldReveal(pane) {
  return Boolean(store.pointed?.reveal) && store.pointed.pane !== pane;
}
