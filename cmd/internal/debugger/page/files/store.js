// What the parts of the page share. A value is replaced and never changed in place, so that its watchers hear of it.

import { Program } from "./program.js";

export const store = {
  /** The program and its input, as Go's debugger.Document but with Uint8Arrays. `typed` is set once the source is edited. */
  document: null,
  /** The reply to the last load, with the `document` that it is for. */
  listing: null,
  /** The last program that loaded. It stays in view while an edit has an error. */
  program: new Program([]),
  /** Where the run stands, or null if the document was refused. */
  state: null,
  /** Whether a move has lasted long enough for the user to want to pause it. */
  busy: false,
  /** See breakpoints.js. */
  breakpoints: [],
  /** What the user points at, or null: {pane, line, offsets, reveal}. */
  pointed: null,
  /** Which pages of the memory are in view, as Go's debugger.view. */
  view: {},
};

const watchers = [];

/** Calls the listener after each update of one of the keys. */
export function watch(keys, listener) {
  watchers.push({ keys, listener });
}

export function update(changes) {
  Object.assign(store, changes);
  for (const { keys, listener } of watchers) {
    if (keys.some((key) => key in changes)) listener();
  }
}

export function editDocument(changes) {
  update({ document: { ...store.document, ...changes } });
}
