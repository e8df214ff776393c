// Bundles the page and the explorer, and compresses each file for the binary.
// usage: node build.js FOLDER
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const folder = process.argv[2] ?? "";

/**
 * The chart's style sheet names a font on another host.
 * @type {import("esbuild").Plugin}
 */
const withoutRemoteFonts = {
  name: "without-remote-fonts",
  setup(bundler) {
    bundler.onLoad({ filter: /dhtmlxgantt\.css$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replace(/@font-face\s*{[^}]*https:[^}]*}/g, ""),
      loader: "css",
    }));
  },
};

/** @param {string[]} inputs */
async function licences(inputs) {
  const packages = inputs.flatMap(
    (path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  const texts = [];
  for (const path of [...new Set(packages)].sort()) {
    const names = await readdir(join(here, path));
    for (const name of names.filter((n) => /^(licen[cs]e|notice)|es-bundle.*LICENSE/i.test(n))) {
      const text = await readFile(join(here, path, name), "utf8");
      texts.push(`${path.replace("node_modules/", "")}\n\n${text}`);
    }
  }
  return texts.join(`\n${"-".repeat(80)}\n`);
}

const bundled = await build({
  absWorkingDir: here,
  entryPoints: { page: "src/page.tsx", docs: "src/docs.ts" },
  outdir: "assets",
  bundle: true,
  minify: true,
  target: "es2022",
  legalComments: "none",
  metafile: true,
  write: false,
  plugins: [withoutRemoteFonts],
});

/** @type {Map<string, Uint8Array | string>} */
const files = new Map(bundled.outputFiles.map((file) => [basename(file.path), file.contents]));
files.set("licences.txt", await licences(Object.keys(bundled.metafile.inputs)));
for (const name of await readdir(join(here, "static"))) {
  files.set(name, await readFile(join(here, "static", name)));
}
await mkdir(folder, { recursive: true });
for (const name of (await readdir(folder)).filter((n) => n.endsWith(".gz"))) {
  await rm(join(folder, name));
}
for (const [name, contents] of files) {
  await writeFile(join(folder, `${name}.gz`), gzipSync(contents, { level: 9 }));
}
