// A link carries a document in its fragment, which no server sees: "#v1=" and the document's JSON, deflated and in base 64.

import { decodeDocument, encodeDocument, fromBase64, fromText, toBase64, toText } from "./bytes.js";

const PREFIX = "#v1=";
/** Longer links are cut by mail and chat programs. */
const MOST_CHARACTERS = 16_000;
/** This bounds the work on a document that is sure to be too large. */
const MOST_BYTES = 500_000;

async function pipe(bytes, transform) {
  const stream = new Blob([bytes]).stream().pipeThrough(transform);
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Returns null if the document is too large. */
export async function fragmentFor(document) {
  if (document.data.length + document.input.length + document.defs.length > MOST_BYTES) return null;
  const json = fromText(JSON.stringify(encodeDocument(document)));
  const packed = toBase64(await pipe(json, new CompressionStream("deflate")));
  const fragment = PREFIX + packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return fragment.length <= MOST_CHARACTERS ? fragment : null;
}

/** Returns null if the fragment is not a link. */
export async function parseFragment(fragment) {
  if (!fragment.startsWith(PREFIX)) return null;
  try {
    const packed = fromBase64(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    return decodeDocument(JSON.parse(toText(await pipe(packed, new DecompressionStream("deflate")))));
  } catch {
    throw new Error("This link is damaged. It may have been cut short.");
  }
}
