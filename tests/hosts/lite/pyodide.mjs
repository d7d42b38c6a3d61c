// Usage: node pyodide.mjs PYODIDE_FOLDER WORK_FOLDER. Runs inside.py there, with no way to the network.
import { readdirSync, readFileSync } from "node:fs";
import net from "node:net";
import { pathToFileURL } from "node:url";

const [home, work] = process.argv.slice(2);
globalThis.fetch = net.Socket.prototype.connect = () => {
  throw new Error("This test must not use the network.");
};
const { loadPyodide } = await import(pathToFileURL(`${home}/pyodide.mjs`));
const pyodide = await loadPyodide({ indexURL: `${home}/`, packageBaseUrl: `${home}/` });
await pyodide.loadPackage(["numpy", "scipy", ...readdirSync(`${home}/wheels`).map((name) => `${home}/wheels/${name}`)]);
pyodide.mountNodeFS("/job", work);
pyodide.runPython(readFileSync(new URL("inside.py", import.meta.url), "utf8"));
