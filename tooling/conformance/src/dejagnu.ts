/** The directives in the comments of GCC's tests (GCC Internals, "Directives used within DejaGnu tests"). */

/** A Tcl word: text, or a list in braces. */
type Word = string | readonly Word[];

export interface TestTarget {
  readonly triplet: string;
  /** The effective-target keywords that hold. */
  readonly features: ReadonlySet<string>;
}

export interface Directives {
  readonly flags: string[];
  /** Why the test is not meant for this target with this option. */
  readonly skip?: string;
}

export function readDirectives(source: string, target: TestTarget, option: string): Directives {
  let options: string[] = [];
  const additional: string[] = [];
  for (const [line] of source.matchAll(/\{\s*dg-.*\}/g)) {
    const [name, ...args] = asList(parseWords(line)[0]);
    const [first = "", second] = args;
    const applies = (): boolean => second === undefined || matchesClause(second, target);
    if (name === "dg-options" && applies()) {
      options = flatten(first);
    } else if (name === "dg-additional-options" && applies()) {
      additional.push(...flatten(first));
    } else if (name === "dg-do" && !applies()) {
      return { flags: [], skip: "is for other targets" };
    } else if (name === "dg-require-effective-target" && applies() && !matches(first, target)) {
      return { flags: [], skip: `requires ${first}` };
    } else if (name === "dg-skip-if" && isSkipped(args, target, option)) {
      return { flags: [], skip: flatten(first).join(" ") || "is for other targets" };
    }
  }
  return { flags: [...options, ...additional] };
}

/** The flags that a `.x` script, the older way to give them, adds for every target. */
export function readScriptFlags(script: string): string[] {
  const lines = [...script.matchAll(/^lappend additional_flags (.*)$/gm)];
  return lines.flatMap(([, flags = ""]) => flatten(parseWords(flags)));
}

function parseWords(text: string): Word[] {
  const open: Word[][] = [[]];
  for (const [token, quoted] of text.matchAll(/"((?:\\.|[^"\\])*)"|[{}]|[^\s{}]+/g)) {
    if (token === "{") {
      const list: Word[] = [];
      open.at(-1)?.push(list);
      open.push(list);
    } else if (token !== "}") {
      open.at(-1)?.push(quoted ?? token);
    } else if (open.length > 1) {
      open.pop();
    }
  }
  return open[0] ?? [];
}

function asList(word: Word | undefined): readonly Word[] {
  return typeof word === "string" ? [word] : (word ?? []);
}

function flatten(word: Word): string[] {
  return typeof word === "string" ? word.split(/\s+/).filter(Boolean) : word.flatMap(flatten);
}

function matchesGlob(pattern: string, text: string): boolean {
  const escaped = pattern.replace(/[.+^$()|\\]/g, "\\$&");
  return new RegExp(`^${escaped.replaceAll("*", ".*").replaceAll("?", ".")}$`).test(text);
}

function matches(selector: Word, target: TestTarget): boolean {
  if (typeof selector === "string") {
    return flatten(selector).some((name) => target.features.has(name) || matchesGlob(name, target.triplet));
  }
  const [first, ...rest] = selector;
  if (first === "!") return !matches(rest, target);
  if (rest[0] === "&&") return matches(first ?? "", target) && matches(rest.slice(1), target);
  return selector.some((alternative) => alternative !== "||" && matches(alternative, target));
}

/** `{ target SELECTOR }` limits a directive. `{ xfail SELECTOR }` does not. */
function matchesClause(clause: Word, target: TestTarget): boolean {
  const [keyword, ...selector] = asList(clause);
  return keyword !== "target" || matches(selector, target);
}

/** `dg-skip-if COMMENT SELECTOR [INCLUDE [EXCLUDE]]`. An entry of a list matches if all its options do. */
function isSkipped(args: readonly Word[], target: TestTarget, option: string): boolean {
  const [, selector = "", include = "*", exclude = ""] = args;
  const listsOption = (list: Word): boolean =>
    asList(list)
      .map(flatten)
      .some((entry) => entry.length > 0 && entry.every((pattern) => matchesGlob(pattern, option)));
  return matches(selector, target) && listsOption(include) && !listsOption(exclude);
}
