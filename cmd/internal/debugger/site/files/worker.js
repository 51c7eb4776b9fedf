// Runs m2go as WebAssembly, away from the page's thread. It answers each message in turn with {reply}, {error} or {crash}.

import "./wasm_exec.js";

async function fetchEngine() {
  const response = await fetch("m2go.wasm.gz");
  if (!response.ok) throw new Error(`m2go.wasm.gz: ${response.status} ${response.statusText}`);
  const file = await response.blob();
  // Some hosts declare the compression, and then the browser has already undone it.
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const isCompressed = first === 0x1f && second === 0x8b;
  const stream = isCompressed ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
  return new Response(stream).arrayBuffer();
}

async function start() {
  const go = new Go();
  const { instance } = await WebAssembly.instantiate(await fetchEngine(), go.importObject);
  go.run(instance);
}

const started = start();

onmessage = async ({ data: { method, request } }) => {
  try {
    await started;
    postMessage(m2goCall(method, request) ?? { crash: "it may have run out of memory" });
  } catch (error) {
    postMessage({ crash: error.message });
  }
};
