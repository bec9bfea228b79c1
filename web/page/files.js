// Reading a file that the user has chosen.

const MOST_BYTES = 4_000_000;

/** The text of a file, by its mark or its XML declaration; else UTF-8, else Windows-1252 with a doubt. */
function decode(bytes) {
  const start = new TextDecoder("windows-1252").decode(bytes.subarray(0, 200));
  const wide = /^(\xff\xfe|[^\0]\0)/.test(start) ? "utf-16le" : /^(\xfe\xff|\0[^\0])/.test(start) && "utf-16be";
  const declared = start.match(/^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf-?16)([^"']+)/i)?.[1];
  const encoding = wide || declared || "utf-8";
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes) };
  } catch {
    const doubt = `the file is not ${encoding.toUpperCase()}, and is read as Windows-1252`;
    return { text: new TextDecoder("windows-1252").decode(bytes), doubt };
  }
}

/** The bytes of `file`, unpacked if it is compressed by gzip. Of too many, only some more than the limit are read. */
async function content(file) {
  const start = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const isPacked = start[0] === 0x1f && start[1] === 0x8b;
  const reader = (isPacked ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream()).getReader();
  const pieces = [];
  for (let length = 0, piece; length <= MOST_BYTES && (piece = (await reader.read()).value); length += piece.length) pieces.push(piece);
  reader.cancel();
  return new Blob(pieces).arrayBuffer();
}

/** Resolves to the `text` of `file` and perhaps a `doubt`, or to an `error`. */
export async function readText(file) {
  const bytes = await content(file).catch(() => undefined);
  if (!bytes) return { error: "it cannot be read" };
  if (bytes.byteLength > MOST_BYTES) return { error: `the page takes up to ${MOST_BYTES / 1e6} MB; use “uniterp forget”` };
  const decoded = decode(new Uint8Array(bytes));
  return decoded.text.includes("\0") ? { error: "this is not text in UTF-8 or UTF-16; unpack it, or save it as such" } : decoded;
}
