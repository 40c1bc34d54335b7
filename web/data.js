// The page's embedded data, and small vector arithmetic.

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Decodes and inflates the payload piece by piece, so that the page can show its progress.
 * @param {number} byteCount
 * @param {(share: number) => void} report
 */
async function inflatePayload(byteCount, report) {
  const text = element("payload").textContent ?? "";
  const pieceLength = 1 << 20;
  let start = 0;
  const pieces = new ReadableStream({
    async pull(stream) {
      report(start / text.length);
      await new Promise((resume) => setTimeout(resume));
      const characters = atob(text.slice(start, (start += pieceLength)));
      const bytes = new Uint8Array(characters.length);
      for (let i = 0; i < bytes.length; ++i) bytes[i] = characters.charCodeAt(i);
      stream.enqueue(bytes);
      if (start >= text.length) stream.close();
    },
  });
  const payload = new Uint8Array(byteCount);
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  for (let filled = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    payload.set(next.value, filled);
    filled += next.value.length;
  }
  return payload.buffer;
}

/** @param {ArrayBuffer} payload @param {Block} block */
const floatsOf = (payload, block) => new Float32Array(payload, block.offset, block.length / 4);

/** @param {ArrayBuffer} payload @param {Block} block */
const shortsOf = (payload, block) => new Uint16Array(payload, block.offset, block.length / 2);

/** The value of every finite 16-bit float, by its bits. */
const halfValues = Float32Array.from({ length: 1 << 16 }, (_, bits) => {
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  return (bits >> 15 ? -1 : 1) * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
});

/** @param {number[]} a @param {number[]} b */
const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);

/** @param {number[][]} vectors @param {number[]} weights */
const combine = (vectors, weights) => [0, 1, 2].map((i) => dot(vectors.map((vector) => vector[i]), weights));

/** @param {number} degrees */
const radians = (degrees) => (degrees * Math.PI) / 180;
