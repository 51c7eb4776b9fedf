// The buttons, keys and timeline that move through the run, and the words that say where it stands.

import { breakpointOffsets } from "./breakpoints.js";
import { byId, count } from "./dom.js";
import { move, pause, seek } from "./runner.js";
import { store, watch } from "./store.js";

const stride = byId("stride");
const timeline = byId("timeline");
const runButton = byId("run");

/** The offset of the instruction that runs first. */
let firstOffset;

const forwards = {
  step: () => move(`${stride.value}Into`),
  over: () => move(`${stride.value}Over`),
  out: () => move("stepOut"),
  end: () => move("end"),
};
const backwards = {
  back: () => move(`${stride.value}Back`),
  reverse: () => move("continueBack"),
};

function runOrPause() {
  if (store.busy) {
    pause();
    return;
  }
  if (store.state?.ended) {
    seek("step", 0);
    if (breakpointOffsets().includes(firstOffset)) return;
  }
  move("continue");
}

function describeStatus() {
  const { state, busy } = store;
  if (!state) return ["refused", "Cannot run"];
  if (busy) return ["running", "Running"];
  if (state.trap) return ["trapped", "Trapped"];
  if (state.ended) return ["ended", "Ended"];
  return ["paused", state.step === 0 ? "Ready" : "Paused"];
}

/** Greys a button out. It stays in the order of tabbing, as disabling it would drop the focus. */
function enable(id, enabled) {
  byId(id).ariaDisabled = String(!enabled);
}

function draw() {
  const { state, busy } = store;
  const step = state?.step ?? 0;
  for (const id in forwards) enable(id, Boolean(state) && !busy && !state.ended);
  for (const id in backwards) enable(id, !busy && (step > 0 || Boolean(state?.ended)));
  enable("run", Boolean(state));
  runButton.textContent = busy ? "Pause" : "Run";

  timeline.max = Math.max(timeline.max, step);
  if (!timeline.matches(":active")) timeline.value = step;
  byId("position").textContent = `step ${count(step)}`;
  const status = byId("status");
  [status.className, status.textContent] = describeStatus();
}

function pressKey(event) {
  const isTyping = event.target.matches("textarea");
  const hasControl = event.ctrlKey || event.metaKey;
  let button = null;
  if (hasControl && event.key === "Enter") {
    button = runButton;
  } else if (isTyping && event.key === "Escape") {
    runButton.focus();
  } else if (!isTyping && !hasControl && !event.altKey && !byId("help").open) {
    button = [...document.querySelectorAll("[data-key]")].find(({ dataset }) => dataset.key === event.key.toLowerCase());
  }
  if (button) {
    event.preventDefault();
    button.click();
  }
}

for (const [id, action] of Object.entries({ ...forwards, ...backwards })) {
  byId(id).onclick = () => store.busy || action();
}
runButton.onclick = runOrPause;
byId("restart").onclick = () => seek("step", 0);
timeline.oninput = () => seek("step", timeline.valueAsNumber);
document.addEventListener("keydown", pressKey);

watch(["listing"], () => {
  timeline.max = 0;
});
watch(["state"], () => {
  if (store.state?.step === 0) firstOffset = store.state.offset;
});
watch(["state", "busy"], draw);
