// The page's connection to m2go debug, over HTTP. The token is part of the page's own address, so relative paths carry it.

const POLL_MILLISECONDS = 400;
const tab = crypto.randomUUID();

async function request(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Error("m2go debug does not answer. If it has ended, start it again and open the new address.");
  });
  if (!response.ok) throw new Error((await response.text()).trim());
  return response.status === 204 ? null : response.json();
}

export function call(method, body) {
  return request(`call/${tab}/${method}`, { method: "POST", body: JSON.stringify(body) });
}

/** Calls the listener with {version, document, warnings} at each change, or with {error}. It resolves after the first look. */
export async function watchFile(listener) {
  let version = "";
  async function poll() {
    try {
      const files = await request(`file?version=${version}`);
      if (files) {
        version = files.version;
        listener(files);
      }
    } catch (error) {
      version = "";
      listener({ error });
    }
    setTimeout(poll, POLL_MILLISECONDS);
  }
  await poll();
}
