// Compiles the editor to WebAssembly, and puts it into one page with its script and style.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { toSevenBits, withFiles } from "./page/packing.js";

const USAGE = `usage: web/build OUT.html [FILE...] [--from PAGE.html] [--dev]
  FILE     a lesson, session or calculus to put into the page, or a folder of them
  --from   take the editor from a page that is built already; this needs no Rust
  --dev    compile quickly, to a large and slow page`;
const TARGET = "wasm32-unknown-unknown";
/** As much as a job's thread has in the terminal. */
const STACK_BYTES = 16 << 20;

const web = dirname(fileURLToPath(import.meta.url));
const root = dirname(web);
const output = join(resolve(process.env.CARGO_TARGET_DIR ?? join(root, "target")), "web");

/** @param {string[]} args */
export async function main(args) {
  try {
    const options = /** @type {const} */ ({ from: { type: "string" }, dev: { type: "boolean" }, help: { type: "boolean", short: "h" } });
    const { values, positionals: [out, ...paths] } = parseArgs({ args, options, allowPositionals: true });
    if (values.help) return console.log(USAGE);
    if (!/\.html?$/i.test(out ?? "")) throw new Error(`name the page to write first, ending in .html\n${USAGE}`);
    const files = paths.flatMap(filesAt);
    const page = values.from ? readFileSync(values.from, "utf8") : await assemble(compile(values.dev ? "dev" : "web"));
    writeFileSync(out, withFiles(page, files));
    console.log(`${out}: ${(statSync(out).size / 1e6).toFixed(2)} MB`);
  } catch (error) {
    console.error(`web/build: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 2;
  }
}

/** @param {string} path */
function filesAt(path) {
  const inside = () => readdirSync(path).filter((name) => !name.startsWith(".")).map((name) => join(path, name));
  const paths = statSync(path).isDirectory() ? inside().filter((file) => statSync(file).isFile()) : [path];
  return paths.map((file) => ({ name: basename(file), bytes: readFileSync(file) }));
}

/** @type {(program: string, args: string[], cwd?: string) => void} */
function run(program, args, cwd = root) {
  execFileSync(program, args, { cwd, stdio: "inherit" });
}

/** Gives the folder that holds the module and its glue. @param {string} profile */
function compile(profile) {
  const tools = execFileSync("bash", [join(root, ".ci", "toolchain"), TARGET], { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  run("cargo", ["build", "--locked", "--manifest-path", join(web, "bind", "Cargo.toml"), "--example", "bind", "--target-dir", join(output, "bind")]);
  process.env.PATH = tools.trim() + delimiter + process.env.PATH;
  const library = ["--lib", "--crate-type", "cdylib", "--no-default-features", "--features", "browser"];
  run("cargo", ["rustc", "--locked", ...library, "--target", TARGET, "--profile", profile, "--target-dir", output, "--", `-Clink-arg=-zstack-size=${STACK_BYTES}`]);
  const folder = join(output, TARGET, profile === "dev" ? "debug" : profile);
  run(join(output, "bind", "debug", "examples", "bind"), [join(folder, "safra.wasm"), folder]);
  return folder;
}

/**
 * @param {string} entry A file of `page/`.
 * @param {Record<string, string>} generated The text of each module called `safra:NAME`.
 */
async function bundle(entry, generated) {
  const { build } = await import("esbuild");
  /** @type {import("esbuild").Plugin} */
  const plugin = {
    name: "safra",
    setup(builder) {
      builder.onResolve({ filter: /^safra:/ }, ({ path }) => ({ path: path.split(":")[1], namespace: "safra" }));
      builder.onLoad({ filter: /./, namespace: "safra" }, ({ path }) => ({ contents: generated[path] }));
    },
  };
  const { outputFiles } = await build({ entryPoints: [join(web, "page", entry)], bundle: true, minify: true, write: false, plugins: [plugin] });
  return outputFiles[0].text;
}

/** The page around the module in `folder`. @param {string} folder */
export async function assemble(folder) {
  if (!existsSync(join(web, "node_modules"))) run("npm", ["ci", "--ignore-scripts"], web);
  const read = (/** @type {string[]} */ ...parts) => readFileSync(join(...parts), "utf8");
  const glue = `export default function (host) {\n${read(folder, "safra.js")}\nreturn wasm_bindgen;\n}`;
  const worker = `export default ${JSON.stringify(await bundle("worker.js", { glue }))}`;
  const xterm = join(web, "node_modules", "@xterm", "xterm");
  const script = `/* xterm.js:\n${read(xterm, "LICENSE")}*/\n${await bundle("main.js", { glue, worker })}`;
  /** @type {Record<string, string>} */
  const parts = {
    script,
    hash: `sha256-${createHash("sha256").update(script).digest("base64")}`,
    style: read(xterm, "css", "xterm.css") + read(web, "page", "page.css"),
    module: toSevenBits(gzipSync(readFileSync(join(folder, "safra_bg.wasm")), { level: 9 })),
  };
  return read(web, "page", "index.html").replace(/{{(\w+)}}/g, (_, name) => parts[name]);
}
