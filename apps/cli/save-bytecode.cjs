// Runs the command with this script's arguments, then saves the bytecode of all that it used.

const { writeFileSync } = require("node:fs");
const { bytecodeFile, load } = require("./bin/bundle.js");

const { script, start } = load();
process.on("exit", () => writeFileSync(bytecodeFile, script.createCachedData()));
// V8 refuses bytecode that was saved under other flags than it starts with.
start((name) => (name === "node:v8" ? { setFlagsFromString() {} } : require(name)));
