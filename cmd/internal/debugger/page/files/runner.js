// Loads the document and moves through its run. Requests go one at a time, so that each starts where the last one ended.

import { breakpointOffsets } from "./breakpoints.js";
import { encodeDocument, toText } from "./bytes.js";
import { call } from "./connection.js";
import { reportError } from "./notice.js";
import { Program } from "./program.js";
import { store, update, watch } from "./store.js";

const TYPING_MILLISECONDS = 200;
/** A move that is over within this time shows only its end. A step back would otherwise show its replay. */
const QUIET_MILLISECONDS = 200;

let tasks = [];
let working = false;
let interrupted = false;
let loadedDocument = null;
let typing;

/** Moves from wherever the earlier moves end. */
export function move(motion) {
  enqueue(() => travel({ motion }));
}

/** Gives up any other move, and goes to a "step" or to the writer of a byte of "output". */
export function seek(motion, index) {
  pause();
  enqueue(() => travel({ motion, index }));
}

export function pause() {
  tasks = [];
  interrupted = true;
}

async function enqueue(task) {
  tasks.push(task);
  if (working) return;
  working = true;
  while (tasks.length > 0) {
    const next = tasks.shift();
    interrupted = false;
    try {
      await load();
      if (store.state && !interrupted) await next();
    } catch (error) {
      loadedDocument = null;
      reportError(error);
    }
  }
  working = false;
  update({ busy: false });
}

/** Starts a run of the document, unless that has been done. One that is edited meanwhile is loaded again. */
async function load() {
  while (loadedDocument !== store.document) {
    const document = store.document;
    loadedDocument = null;
    const reply = await call("load", encodeDocument(document)).catch((error) => failedListing(document, error));
    const listing = { ...reply, document };
    const state = listing.machine ? await call("look", store.view) : null;
    if (document !== store.document) continue;
    const keepsProgram = !listing.machine && document.typed;
    update({ listing, state, pointed: null, ...(keepsProgram ? {} : { program: new Program(listing.code) }) });
    if (!listing.failed) loadedDocument = document;
    return;
  }
}

/** Returns a listing for a document that m2go did not answer about. Unlike a refused one, the next move tries it again. */
function failedListing(document, error) {
  const findings = [{ file: document.name, offset: -1, message: error.message }];
  return { failed: true, machines: store.listing?.machines ?? [], machine: "", text: toText(document.data), code: [], findings };
}

async function travel(goal) {
  const started = performance.now();
  const advance = (newGoal) => call("advance", { goal: newGoal, breakpoints: breakpointOffsets(), view: store.view });
  let state = await advance(goal);
  while (state.running && !interrupted) {
    if (performance.now() - started > QUIET_MILLISECONDS) update({ state, busy: true });
    state = await advance(null);
  }
  if (state.running) await look();
  else update({ state });
}

async function look() {
  update({ state: await call("look", store.view) });
}

watch(["document"], () => {
  pause();
  clearTimeout(typing);
  // Every task starts by loading the document, so an empty one will do.
  typing = setTimeout(() => enqueue(() => {}), store.document.typed ? TYPING_MILLISECONDS : 0);
});

watch(["view"], () => enqueue(look));
