// The one line in which the page tells the user of something other than the program.

import { byId } from "./dom.js";

const notice = byId("notice");
const actionButton = byId("notice-action");

/** Shows a message, and a button if there is a label for one. */
export function notify(message, label, action) {
  byId("notice-text").textContent = message;
  actionButton.hidden = !label;
  actionButton.textContent = label;
  actionButton.onclick = action;
  notice.className = "";
  notice.hidden = false;
}

export function dismiss() {
  notice.hidden = true;
}

export function reportError(error) {
  notify(error.message);
  notice.className = "error";
}

/** Returns a handler that reports what the given one throws. */
export function reporting(handler) {
  return async (event) => {
    try {
      await handler(event);
    } catch (error) {
      reportError(error);
    }
  };
}

byId("notice-close").onclick = dismiss;
