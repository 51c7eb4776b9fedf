// Opens documents: examples, the user's files, links, and the file that m2go debug watches.

import { decodeDocument, fromText, NO_BYTES } from "./bytes.js";
import { watchFile } from "./connection.js";
import { byId, element } from "./dom.js";
import { parseFragment } from "./link.js";
import { dismiss, notify, reportError, reporting } from "./notice.js";
import { editDocument, store, update } from "./store.js";

const BLANK = { name: "program", data: NO_BYTES, input: NO_BYTES, machine: "", defsName: "", defs: NO_BYTES };
const menu = byId("examples");

/** The files of m2go debug's command line, as they last were on the disk. */
let named = BLANK;
let namedVersion = "";
let namedError = null;
/** The menu's entry for those files, once they have been read. */
let namedEntry = null;

/** Shows a document, and selects the menu's entry that it came from, if any. */
function show(fields, entry) {
  menu.selectedIndex = entry?.index ?? 0;
  update({ document: { ...BLANK, ...fields }, breakpoints: [], view: {} });
}

/** Replaces the document. The browser's Back button returns to one that was edited, since its link is in the address. */
function open(fields, entry) {
  if (location.hash) history.pushState(null, "", location.pathname);
  dismiss();
  show(fields, entry);
}

function openNamed() {
  open(named, namedEntry);
}

async function fetchBytes(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`Cannot fetch ${path}: ${response.status} ${response.statusText}`);
  return new Uint8Array(await response.arrayBuffer());
}

/** The command line's header stays, for byte code that is dropped on the page later. */
async function fetchExample({ file, input = "", machine = "" }) {
  const data = await fetchBytes(`examples/${encodeURIComponent(file)}`);
  return { name: file, data, input: fromText(input), machine, defsName: named.defsName, defs: named.defs };
}

function addExample(example) {
  const entry = element("option", { choose: async () => open(await fetchExample(example), entry) }, example.title);
  menu.append(entry);
  return entry;
}

/** Takes each file for a header, input or a program, by its extension. */
async function openFiles(files) {
  const changes = {};
  for (const file of files) {
    const data = new Uint8Array(await file.arrayBuffer());
    if (/\.(h|hh|hpp)$/i.test(file.name)) Object.assign(changes, { defsName: file.name, defs: data });
    else if (/\.(in|txt)$/i.test(file.name)) changes.input = data;
    else Object.assign(changes, { name: file.name, data });
  }
  const { input, defsName, defs } = store.document ?? BLANK;
  if (changes.name) open({ input, defsName, defs, ...changes });
  else editDocument(changes);
}

function receiveNamedFiles({ version, document, warnings, error }) {
  if (error) {
    if (error.message !== namedError?.message) reportError(error);
    namedError = error;
    return;
  }
  if (namedError) dismiss();
  namedError = null;
  if (version === namedVersion) return;
  namedVersion = version;
  const old = named;
  named = decodeDocument(document);
  if (named.name && !namedEntry) {
    namedEntry = element("option", { choose: openNamed }, `${named.name}, from the disk`);
    menu.add(namedEntry, 1);
  }
  if (store.document && old.data === store.document.data) {
    // A link in the address would bring the old version back at the next refresh.
    history.replaceState(null, "", location.pathname);
    // Input that was typed into the page stays.
    const input = old.input === store.document.input ? named.input : store.document.input;
    editDocument({ data: named.data, input, ...(named.defsName && { defsName: named.defsName, defs: named.defs }) });
  } else if (store.document && named.name) {
    notify(`${named.name} has changed on the disk.`, "Open it", openNamed);
  }
  if (warnings) notify(warnings.join("\n"));
}

/** A link to the named file goes on following the disk if it is current, and otherwise says that it is not. */
function showLinked(linked) {
  const isOfNamed = namedEntry !== null && linked.name === named.name;
  const isCurrent = isOfNamed && linked.data.length === named.data.length && linked.data.every((byte, i) => byte === named.data[i]);
  if (isCurrent) {
    show({ ...linked, data: named.data }, namedEntry);
    return;
  }
  show(linked);
  if (isOfNamed) notify(`This is the copy in the page's address. ${named.name} on the disk is different.`, "Open it", openNamed);
}

/** Opens the link in the address, or else the named file, or else the first example. */
export async function openFirstDocument() {
  const examples = await (await fetch("examples/index.json")).json();
  await watchFile(receiveNamedFiles);
  const entries = examples.map(addExample);

  async function followAddress() {
    const linked = await parseFragment(location.hash).catch(reportError);
    if (linked) {
      showLinked(linked);
    } else if (namedEntry) {
      show(named, namedEntry);
    } else {
      const example = await fetchExample(examples[0]);
      show({ ...example, ...(named.input.length > 0 && { input: named.input }) }, entries[0]);
    }
  }
  window.onhashchange = reporting(followAddress);
  await followAddress();
}

menu.onchange = reporting(() => {
  const { choose } = menu.selectedOptions[0];
  return choose?.();
});
byId("open").onclick = () => byId("files").click();
byId("files").onchange = reporting(async ({ target }) => {
  await openFiles(target.files);
  target.value = ""; // so that choosing the same file again is a change
});
document.ondragover = (event) => {
  if (event.dataTransfer.types.includes("Files")) event.preventDefault();
};
document.ondrop = reporting(async (event) => {
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  await openFiles([...event.dataTransfer.files]);
});
