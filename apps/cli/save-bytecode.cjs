// Runs the command with this script's arguments, then adds all that it used to the saved bytecode.

const { writeFileSync } = require("node:fs");
const { start } = require("./bin/bundle.js");

// V8 refuses bytecode that was saved under other flags than it starts with.
const chunks = start((name) => (name === "node:v8" ? { setFlagsFromString() {} } : require(name)));
process.on("exit", () => {
  for (const { script, bytecodeFile } of chunks.values())
    writeFileSync(bytecodeFile, script.createCachedData());
});
