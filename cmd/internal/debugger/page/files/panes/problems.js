// The list of problems, each with the notes that explain it.

import { byId, element, plural, span } from "../dom.js";
import { pointAtOffset } from "../pointing.js";
import { isInProgram, problems } from "../problems.js";
import { watch } from "../store.js";
import { editAt } from "./source.js";

const MOST_LISTED = 100;
const list = byId("problems");
let drawn = null;

function placeButton({ line, column = 1, offset }) {
  function goThere() {
    if (line) editAt(line, column);
    if (offset >= 0) pointAtOffset("problems", offset, true);
  }
  if (!line && offset < 0) return "";
  return element("button", { className: "link", onclick: goThere }, line ? `line ${line}` : `offset ${offset}`);
}

function item(problem) {
  const { kind, file, line, message, stack, notes = [] } = problem;
  const place = isInProgram(problem) ? placeButton(problem) : span("place", line ? `${file}:${line}` : file);
  const details = notes.map((note) => element("div", { className: "detail" }, placeButton(note), note.message));
  if (stack) details.unshift(element("div", { className: "detail" }, "the stack here: ", element("code", {}, stack)));
  return element("li", { className: kind }, span("kind", kind), place, message.replace(/^trap: /, ""), ...details);
}

function draw() {
  const { all } = problems();
  if (all === drawn) return;
  drawn = all;
  list.hidden = all.length === 0;
  list.replaceChildren(...all.slice(0, MOST_LISTED).map(item));
  if (all.length > MOST_LISTED) list.append(element("li", {}, `and ${plural(all.length - MOST_LISTED, "other")}`));
}

watch(["listing", "state"], draw);
