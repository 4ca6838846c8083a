/** Says where two consoles first differ, or nothing if they agree. Line endings do not count. */
export function firstDifference(actual: string, expected: string, ignored?: RegExp): string | undefined {
  const linesOf = (text: string): string[] => text.split(/\r*\n/).filter((line) => !ignored?.test(line));
  const [ours, theirs] = [linesOf(actual), linesOf(expected)];
  const show = (line: string | undefined): string => (line === undefined ? "nothing" : JSON.stringify(line));
  for (let i = 0; i < Math.max(ours.length, theirs.length); i++) {
    if (ours[i] !== theirs[i]) return `${show(ours[i])} against ${show(theirs[i])}`;
  }
  return undefined;
}
