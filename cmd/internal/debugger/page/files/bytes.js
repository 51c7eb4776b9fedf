// Conversions between bytes, text, and the base 64 in which JSON carries bytes.

export const NO_BYTES = new Uint8Array();

export const fromText = (text) => new TextEncoder().encode(text);
export const toText = (bytes) => new TextDecoder().decode(bytes);

/** Go writes null for no bytes. */
export function fromBase64(encoded) {
  const binary = atob(encoded ?? "");
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

export function toBase64(bytes) {
  const CHUNK = 8192; // a call takes only so many arguments
  let binary = "";
  for (let i = 0; i < bytes.length; i += CHUNK) binary += String.fromCharCode.apply(null, bytes.subarray(i, i + CHUNK));
  return btoa(binary);
}

function convertDocument({ name, machine, defsName, data, input, defs }, convert) {
  return {
    name: String(name), machine: String(machine), defsName: String(defsName),
    data: convert(data), input: convert(input), defs: convert(defs),
  };
}

export const encodeDocument = (document) => convertDocument(document, toBase64);
export const decodeDocument = (document) => convertDocument(document, fromBase64);
