// Most runs are short, and finding, parsing and compiling modules would be a quarter of their time.
// So the command is one CommonJS file, with V8's bytecode for it saved by the build.

const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "../dist/main.cjs");
/** Any other Node finds no bytecode, and compiles the source as usual. */
const bytecodeFile = `${filename}.${process.version}-${process.platform}-${process.arch}.cache`;

function load() {
  const cachedData = existsSync(bytecodeFile) ? readFileSync(bytecodeFile) : undefined;
  const script = new Script(`(function (require) {${readFileSync(filename, "utf8")}\n})`, {
    filename,
    cachedData,
  });
  return { script, start: script.runInThisContext() };
}

module.exports = { bytecodeFile, load };
