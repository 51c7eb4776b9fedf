// The program's output. Choosing a character goes to the instruction that wrote it.

import { fromBase64, toText } from "../bytes.js";
import { byId, classes, count, element, plural } from "../dom.js";
import { seek } from "../runner.js";
import { store, watch } from "../store.js";
import { Lines } from "../widgets/lines.js";

/** A longer line is folded, so that a flood without newlines stays cheap to draw. */
const MOST_COLUMNS = 160;
const NEWLINE = 10;

let bytes = new Uint8Array();
/** The index in the whole output of the first of those bytes. */
let base = 0;
/** The index in bytes at which each row starts, and then their length. */
let starts = [0];
/** The character of the cursor's row that the keyboard acts on. */
let column = 0;

const lines = new Lines(byId("output"), {
  content: (row) => charactersOf(row).map((character, i) => drawCharacter(character, i === column)),
  onToggle(row) {
    const characters = charactersOf(row);
    seek("output", base + characters[Math.min(column, characters.length - 1)].start);
  },
});

const continuesCharacter = (byte) => (byte & 0xc0) === 0x80;

/** Returns a row's characters of UTF-8, each as a range of bytes. */
function charactersOf(row) {
  const characters = [];
  for (let i = starts[row]; i < starts[row + 1]; i++) {
    const last = characters.at(-1);
    if (last && bytes[last.start] >= 0xc0 && continuesCharacter(bytes[i])) last.end++;
    else characters.push({ start: i, end: i + 1 });
  }
  return characters;
}

function drawCharacter({ start, end }, isChosen) {
  const CONTROL_PICTURES = 0x2400;
  const byte = bytes[start];
  const isControl = byte < 32 && byte !== 9;
  const picture = byte === NEWLINE ? "↵" : String.fromCharCode(CONTROL_PICTURES + byte);
  const properties = { className: classes({ byte: true, control: isControl, chosen: isChosen }), onclick: () => seek("output", base + start) };
  return element("span", properties, isControl ? picture : toText(bytes.subarray(start, end)));
}

function findRows() {
  const LONGEST_CHARACTER = 4;
  starts = [0];
  let width = 0;
  for (let end = 1; end <= bytes.length; end++) {
    const length = end - starts.at(-1);
    const isFull = length >= MOST_COLUMNS + (continuesCharacter(bytes[end]) ? LONGEST_CHARACTER : 0);
    if (bytes[end - 1] === NEWLINE || isFull || end === bytes.length) {
      starts.push(end);
      width = Math.max(width, length);
    }
  }
  lines.setLength(starts.length - 1, width);
}

function showOutput() {
  const written = store.state?.written ?? 0;
  const hasMoved = written !== base + bytes.length;
  bytes = fromBase64(store.state?.output);
  base = written - bytes.length;
  findRows();
  const size = base > 0 ? `the last ${count(bytes.length)} of ${plural(written, "byte")}` : plural(written, "byte");
  byId("written").textContent = written > 0 ? `${size}; click one to go to its writer` : "";
  if (hasMoved || base > 0) {
    lines.moveCursor(lines.length - 1);
    lines.container.scrollTop = lines.container.scrollHeight;
  }
}

lines.container.addEventListener("keydown", (event) => {
  const distance = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!distance || lines.length === 0) return;
  column = Math.max(Math.min(column + distance, charactersOf(lines.cursor).length - 1), 0);
  lines.refresh();
});
watch(["state"], showOutput);
