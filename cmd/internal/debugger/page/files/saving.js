// Takes the document out of the page, as a file or a link.

import { byId, element } from "./dom.js";
import { fragmentFor } from "./link.js";
import { notify, reporting } from "./notice.js";
import { store, watch } from "./store.js";

async function copyLink() {
  const fragment = await fragmentFor(store.document);
  if (!fragment) throw new Error("This program and its input are too large for a link. Save the program instead.");
  history.replaceState(null, "", fragment);
  try {
    await navigator.clipboard.writeText(location.href);
    notify("The link is copied. It carries the program and its input.");
  } catch {
    notify("The link is in the address bar. It carries the program and its input.");
  }
}

function save() {
  const href = URL.createObjectURL(new Blob([store.document.data]));
  element("a", { href, download: store.document.name }).click();
  URL.revokeObjectURL(href);
}

/** Keeps an edited program in the address, so that it outlasts a reload. */
async function keepEdits() {
  const { document } = store.listing;
  if (!document.typed) return;
  const fragment = await fragmentFor(document);
  if (document === store.document) history.replaceState(null, "", fragment ?? location.pathname);
}

byId("save").onclick = reporting(save);
byId("share").onclick = reporting(copyLink);
watch(["listing"], reporting(keepEdits));
