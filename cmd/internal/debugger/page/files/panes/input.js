// The program's input, which can be edited. What has been read is struck out.

import { fromText, toText } from "../bytes.js";
import { byId, count, plural, span } from "../dom.js";
import { editDocument, store, watch } from "../store.js";
import { Editor } from "../widgets/editor.js";

let shownBytes = null;
/** Where reading goes on. */
let next = { index: 0, column: 0 };

const editor = new Editor(byId("input"), {
  label: "Input",
  content(index) {
    const text = editor.lines[index];
    if (index > next.index) return [text];
    const end = index < next.index ? text.length : next.column;
    return [span("consumed", text.slice(0, end)), text.slice(end)];
  },
  onEdit() {
    shownBytes = fromText(editor.text);
    editDocument({ input: shownBytes });
  },
});

function showInput() {
  if (store.document.input === shownBytes) return;
  shownBytes = store.document.input;
  editor.text = toText(shownBytes);
}

function showProgress() {
  const read = store.state?.read ?? 0;
  const consumed = toText(shownBytes.subarray(0, read)).split(/\r\n?|\n/);
  next = { index: consumed.length - 1, column: consumed.at(-1).length };
  byId("read").textContent = `${count(read)} of ${plural(shownBytes.length, "byte")} read`;
  editor.refresh();
  if (read > 0) editor.reveal(next.index);
}

watch(["document"], showInput);
watch(["state"], showProgress);
