// Bundles the extension into dist/, and lists the licences of the libraries that went into it.

import { readdir, readFile, writeFile } from "node:fs/promises";
import { build } from "esbuild";

const common = /** @type {const} */ ({ bundle: true, minify: true, metafile: true, logLevel: "warning" });

const bundles = await Promise.all([
  build({ ...common, entryPoints: ["src/extension.ts", "src/layout-worker.ts"], outdir: "dist", platform: "node", target: "node20", external: ["vscode"] }),
  build({ ...common, entryPoints: ["src/webview/main.ts", "src/webview/panel.css", "src/webview/results/main.ts", "src/webview/results/results.css"], outdir: "dist/webview", target: "chrome120" }),
]);

const libraries = new Set(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs)).flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
let notices = "";
for (const folder of [...libraries].sort()) {
  const licence = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
  const text = licence ? await readFile(`${folder}/${licence}`, "utf8") : "See the notice at the end of the script that holds it.\n";
  notices += `== ${folder.replace(/^.*node_modules\//, "")} ==\n\n${text}\n`;
}
await writeFile("dist/THIRD-PARTY.txt", notices);
