// The document's machine and its header of opcodes, which stand for --machine and --defs.

import { NO_BYTES } from "./bytes.js";
import { byId, element } from "./dom.js";
import { editDocument, store, watch } from "./store.js";

function drawSettings() {
  const { document, machines, machine } = store.listing;
  const guess = !document.machine && machine ? `${machine} (detected)` : "detect the machine";
  const options = machines.map((name) => element("option", { value: name }, name));
  byId("machine").replaceChildren(element("option", { value: "" }, guess), ...options);
  byId("machine").value = document.machine;
  byId("defs").hidden = !document.defsName;
  byId("defs").textContent = `${document.defsName} ✕`;
}

byId("machine").onchange = ({ target }) => editDocument({ machine: target.value });
byId("defs").onclick = () => editDocument({ defsName: "", defs: NO_BYTES });
watch(["listing"], drawSettings);
