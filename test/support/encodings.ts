export const utf8 = (text) => new TextEncoder().encode(text);

export function utf16(text, littleEndian = true) {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++) view.setUint16(index * 2, text.charCodeAt(index), littleEndian);
  return new Uint8Array(view.buffer);
}

/** Latin-1, and the euro sign that sets Windows-1252 apart from it. */
export const windows1252 = (text) =>
  Uint8Array.from(text, (character) => (character === "€" ? 0x80 : character.charCodeAt(0)));

export async function gzip(bytes) {
  return new Uint8Array(
    await new Response(new Response(bytes).body.pipeThrough(new CompressionStream("gzip"))).arrayBuffer(),
  );
}
