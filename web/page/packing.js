// Bytes as text: the module and the files in a page, and the session in a link. `web/build` uses this too.

/** @param {Uint8Array} bytes */
export function toBase64(bytes) {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** Takes the alphabet for links as well. @param {string} text */
export function fromBase64(text) {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let place = 0; place < bytes.length; place++) bytes[place] = binary.charCodeAt(place);
  return bytes;
}

/** In `toSevenBits`, this marks a code that HTML would not keep, which follows with one bit flipped. */
const [ESCAPE, FLIP] = [127, 64];
const ESCAPED = new Set([..."\0\n\r<\x7f"].map((character) => character.charCodeAt(0)));

/**
 * Bytes as the text of a `script` element, seven bits to a character. Base64, with six, would take
 * the page past 4 MB.
 * @param {Uint8Array} bytes
 */
export function toSevenBits(bytes) {
  /** @type {number[]} */
  const codes = [];
  const put = (/** @type {number} */ code) => (ESCAPED.has(code) ? codes.push(ESCAPE, code ^ FLIP) : codes.push(code));
  let [bits, count] = [0, 0];
  for (const byte of bytes) {
    bits = (bits << 8) | byte;
    for (count += 8; count >= 7; count -= 7) put((bits >> (count - 7)) & 127);
  }
  if (count > 0) put((bits << (7 - count)) & 127);
  return new TextDecoder().decode(Uint8Array.from(codes));
}

/** @param {string} text */
export function fromSevenBits(text) {
  const bytes = new TextEncoder().encode(text);
  let [bits, count, length] = [0, 0, 0];
  for (let place = 0; place < bytes.length; place++) {
    bits = (bits << 7) | (bytes[place] === ESCAPE ? bytes[++place] ^ FLIP : bytes[place]);
    count += 7;
    if (count >= 8) bytes[length++] = bits >> (count -= 8);
  }
  return bytes.subarray(0, length);
}

/**
 * Undoes gzip, and fails past `limit` bytes.
 * @type {(bytes: Bytes, limit?: number) => Promise<Bytes>}
 */
export async function unpack(bytes, limit = Infinity) {
  let length = 0;
  const counter = new TransformStream({
    transform(chunk, out) {
      length += chunk.length;
      if (length > limit) throw new RangeError("it is larger than a file may be");
      out.enqueue(chunk);
    },
  });
  return collect(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")).pipeThrough(counter));
}

/** The text as gzip, in base64 for links. @param {string} text */
export async function packForLink(text) {
  const bytes = await collect(new Blob([text]).stream().pipeThrough(new CompressionStream("gzip")));
  return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {ReadableStream<Bytes>} stream */
async function collect(stream) {
  const reader = stream.getReader();
  const chunks = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) chunks.push(next.value);
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/**
 * The page `html` with these files in place of those that it had.
 * @param {string} html
 * @param {{ name: string, bytes: Uint8Array }[]} files
 */
export function withFiles(html, files) {
  const place = /(<script id="files" type="application\/json">)[^<]*/;
  if (!place.test(html)) throw new Error("that is not a page of Safra's");
  const table = Object.fromEntries(files.map(({ name, bytes }) => [name, toBase64(bytes)]));
  if (Object.keys(table).length < files.length) throw new Error("two of the files have the same name");
  return html.replace(place, (_, tag) => tag + JSON.stringify(table).replaceAll("<", "\\u003c"));
}
