// The page's connection to m2go as WebAssembly, in workers.

// The page's policy wants the address of any script to come from here.
const workerAddress = () => "worker.js";
const policy = globalThis.trustedTypes?.createPolicy("worker", { createScriptURL: workerAddress });

/** A worker that starts when it is first needed, and again after a crash. */
class Engine {
  #worker = null;
  #waiting = []; // the calls without a reply yet, oldest first

  call(method, request) {
    this.#worker ??= this.#start();
    this.#worker.postMessage({ method, request: JSON.stringify(request) });
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  #start() {
    const worker = new Worker(policy?.createScriptURL("") ?? workerAddress(), { type: "module" });
    worker.onmessage = ({ data }) => this.#receive(data);
    worker.onerror = (event) => this.#crash(event.message ?? "worker.js did not load");
    return worker;
  }

  #receive({ reply, error, crash }) {
    if (crash) this.#crash(crash);
    else if (error) this.#waiting.shift().reject(new Error(error));
    else this.#waiting.shift().resolve(JSON.parse(reply));
  }

  #crash(cause) {
    this.#worker?.terminate();
    this.#worker = null;
    const error = new Error(`m2go stopped in this browser (${cause}). Restart to try again, or use m2go debug.`);
    for (const call of this.#waiting.splice(0)) call.reject(error);
  }
}

// Translating a large program takes seconds, and the user can step meanwhile.
const runner = new Engine();
const translator = new Engine();

export function call(method, request) {
  return (method === "translate" ? translator : runner).call(method, request);
}

/** A static site has no file to watch. */
export async function watchFile() {}
