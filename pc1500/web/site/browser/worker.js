// The Web Worker: it fetches Pyodide and our Python, and then answers the page's requests in order.
// Each request runs the machine for a moment only, so BREAK is simply the next request.

const FETCHED = /\.(wasm|zip)$|pyodide-lock\.json$/;
const START = `
import gc
gc.disable()  # nothing that is imported is garbage
from pc1500.web.site.worker import answer
gc.freeze()
gc.enable()
from pyodide.ffi import to_js
lambda path, body, name: to_js(list(answer(path, body.to_bytes(), name)))`;
const tell = (...news) => postMessage(news);

let started;
onmessage = ({ data }) => {
  if (started) started.then((python) => python && answer(python, data));
  else started = start(data).catch((error) => tell("failed", lastLine(error)));
};

async function start(sizes) {
  const paths = Object.keys(sizes);
  const address = (name) => new URL(`../${paths.find((path) => path.endsWith(`/${name}`))}`, import.meta.url).href;
  const [{ loadPyodide }, { default: createPyodideModule }, files] = await Promise.all([
    import(address("pyodide.js")),
    import(address("pyodide.asm.js")),
    fetchAll(
      paths.filter((path) => FETCHED.test(path)),
      sizes,
    ),
  ]);
  tell("fetched");
  // From here on Pyodide gets these files and no others, whatever media type the host gave them.
  globalThis.fetch = async (url) => new Response(files[lastPart(url)]);
  const pyodide = await loadPyodide({ indexURL: address("pyodide.js").replace(/[^/]*$/, ""), createPyodideModule });
  pyodide.unpackArchive(await files["python.zip"].arrayBuffer(), "zip");
  return pyodide.runPython(START);
}

async function fetchAll(paths, sizes) {
  const total = paths.reduce((sum, path) => sum + sizes[path], 0);
  let done = 0;
  const fetchOne = async (path) => {
    const response = await fetch(new URL(`../${path}`, import.meta.url), { cache: "no-cache" });
    const reader = response.body.getReader(),
      parts = [];
    for (let part; (part = (await reader.read()).value); ) {
      parts.push(part);
      tell("progress", (done += part.length), total);
    }
    const file = new Blob(parts, { type: path.endsWith(".wasm") ? "application/wasm" : "" });
    if (!response.ok || file.size !== sizes[path]) throw new Error(`${path} did not arrive whole`);
    return [lastPart(path), file];
  };
  return Object.fromEntries(await Promise.all(paths.map(fetchOne)));
}

async function answer(python, { id, url, body }) {
  const { pathname, searchParams } = new URL(url, location.origin);
  try {
    const bytes = typeof body === "string" ? new TextEncoder().encode(body) : new Uint8Array(await body.arrayBuffer());
    tell("reply", id, ...python(pathname.slice("/api/".length), bytes, searchParams.get("name") ?? ""));
  } catch (error) {
    if (error.pyodide_fatal_error) tell("crashed", lastLine(error));
    tell("reply", id, 500, "application/json", JSON.stringify({ refusal: `That failed: ${lastLine(error)}` }));
  }
}

const lastPart = (url) => String(url).split("/").pop();
const lastLine = (error) => String(error.message ?? error).trim().split("\n").pop();
