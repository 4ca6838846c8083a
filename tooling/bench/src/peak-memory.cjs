// Preloaded into Node, to print its peak resident size in KiB as the last line of its output.
// It is CommonJS because an ES module would start a loader that `node -e 0` does not pay for.
const { existsSync, readFileSync, writeSync } = require("node:fs");

process.on("exit", () => {
  // On Linux, getrusage also counts the parent's pages from before the exec.
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  const peak = /^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
  writeSync(1, `\n${peak}`);
});
