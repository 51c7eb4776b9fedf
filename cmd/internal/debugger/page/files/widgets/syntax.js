// Colours for code. These patterns only approximate each language; nothing but the colours depends on them.

import { span } from "../dom.js";

/** The rest of a longer line stays plain. */
const MOST_COLOURED = 1000;

function language(comment, keyword) {
  const string = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'/;
  const number = /\b(?:0x[\da-f]+|\d+(?:\.\d+)?)\b/;
  const kinds = Object.entries({ comment, string, keyword, number });
  return new RegExp(kinds.map(([kind, pattern]) => `(?<${kind}>${pattern.source})`).join("|"), "g");
}

const C_COMMENT = /\/\/.*|\/\*.*?(?:\*\/|$)/;

export const C = language(C_COMMENT, /\b(?:break|const|continue|else|float|if|int|return|void|while)\b/);
export const GO = language(C_COMMENT,
  /\b(?:break|case|const|continue|default|defer|else|for|func|go|goto|if|import|package|range|return|struct|switch|type|var)\b/);
export const ASSEMBLY = language(/(?:;|\/\/|--|#).*/, /\b[A-Z][A-Z_\d]+\b|(?<=^\s*)[a-z]\w*\b(?!:)/);

/** Returns a line as nodes. */
export function colour(line, pattern, startsInComment = false) {
  if (startsInComment) {
    const close = line.indexOf("*/");
    if (close < 0) return [span("comment", line)];
    return [span("comment", line.slice(0, close + 2)), ...colour(line.slice(close + 2), pattern)];
  }
  const nodes = [];
  let end = 0;
  for (const match of line.slice(0, MOST_COLOURED).matchAll(pattern)) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name] !== undefined);
    nodes.push(line.slice(end, match.index), span(kind, match[0]));
    end = match.index + match[0].length;
  }
  return [...nodes, line.slice(end)];
}

/** Returns, for each line of C, whether it starts within a comment. */
export function findComments(lines) {
  let inComment = false;
  return lines.map((line) => {
    const startsInComment = inComment;
    for (const [mark] of line.matchAll(/\/\*|\*\/|\/\//g)) {
      if (mark === "//" && !inComment) break;
      if (mark !== "//") inComment = mark === "/*";
    }
    return startsInComment;
  });
}
