// A link that carries a program. It is all after the #, which a browser sends to no server.

const VERSION = "1";
const LONGEST_TEXT = 100_000; // bytes
const LONGEST_LINK = 32_000; // characters after the #

const through = (bytes, stream) => new Blob([bytes]).stream().pipeThrough(stream);

/** `machine` has those of memory, rom and model that are not the usual ones. */
export async function linkTo(text, machine) {
  const bytes = new TextEncoder().encode(text);
  const packed = await new Response(through(bytes, new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const program = `${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  const fragment = String(new URLSearchParams({ ...machine, program }));
  if (bytes.length > LONGEST_TEXT || fragment.length > LONGEST_LINK)
    throw new Error("This program is too long for a link. Save it, and send the file.");
  return new URL(`#${fragment}`, location.href).href;
}

/** Null if the fragment carries no program. A checksum shows up a link that was cut short or changed. */
export async function readLink(fragment) {
  const { program, ...machine } = Object.fromEntries(new URLSearchParams(fragment.slice(1)));
  if (program === undefined) return null;
  const [, version, base64] = program.match(/^(\d+)\.(.*)$/s) ?? [];
  if (version && version !== VERSION) throw new Error("This link was made by a later release of pc1500.");
  const tooLong = new Error("This link is longer than the page's limit for a link.");
  if (fragment.length - 1 > LONGEST_LINK) throw tooLong;
  try {
    const packed = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (c) =>
      c.charCodeAt(0),
    );
    const reader = through(packed, new DecompressionStream("deflate")).getReader();
    const chunks = [];
    for (let size = 0, read; !(read = await reader.read()).done; chunks.push(read.value))
      if ((size += read.value.length) > LONGEST_TEXT) throw tooLong;
    return {
      text: new TextDecoder("utf-8", { fatal: true }).decode(await new Blob(chunks).arrayBuffer()),
      machine,
    };
  } catch (error) {
    throw error === tooLong ? error : new Error("This link is damaged, or was cut short. Ask for it again.");
  }
}
