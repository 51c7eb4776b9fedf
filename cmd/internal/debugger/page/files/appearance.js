// The colours, the choice of panes, and the help.

import { byId } from "./dom.js";

byId("theme").onchange = ({ target }) => {
  document.documentElement.style.colorScheme = target.value;
};

for (const button of document.querySelectorAll("[data-toggles]")) {
  button.onclick = () => {
    const pane = byId(button.dataset.toggles);
    pane.hidden = !pane.hidden;
    button.ariaPressed = String(!pane.hidden);
  };
}

byId("show-help").onclick = () => byId("help").showModal();
byId("close-help").onclick = () => byId("help").close();
