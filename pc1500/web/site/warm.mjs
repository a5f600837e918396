// node warm.mjs PYODIDE FOLDER: run first_start.py from FOLDER/python.zip, and put what it keeps in FOLDER.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [indexURL, folder] = process.argv.slice(2);
const kept = ["ours.zip", "library.zip"];

try {
  const { loadPyodide } = await import(pathToFileURL(join(indexURL, "pyodide.mjs")));
  const pyodide = await loadPyodide({ indexURL, env: { PYTHONHASHSEED: "0" } });
  pyodide.unpackArchive(new Uint8Array(readFileSync(join(folder, "python.zip"))), "zip");
  pyodide.pyimport("pc1500.web.site.first_start").keep_compiled(...kept);
  for (const name of kept) writeFileSync(join(folder, name), pyodide.FS.readFile(name));
} catch (error) {
  console.log(error.message);
  process.exitCode = 1;
}
