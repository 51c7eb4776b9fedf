// What is wrong with the program: the findings of check or of the loader, and the trap if the run has met one.

import { store } from "./store.js";

let cached = { listing: null };

/** Returns the trap and the findings, as Go's translate.Finding with a `kind` of "trap", "error" or "warning". */
function collect() {
  const { listing, state } = store;
  const findings = (listing?.findings ?? []).map((finding) => ({ ...finding, kind: finding.warning ? "warning" : "error" }));
  if (!state?.trap) return findings;
  return [{ kind: "trap", file: listing.document.name, line: state.line, offset: state.offset, message: state.trap }, ...findings];
}

/** Returns the problems as a list, and the first in the program's own file at each line and each offset. */
export function problems() {
  const { listing, state } = store;
  if (cached.listing !== listing || cached.trap !== state?.trap || !cached.all) {
    const all = collect();
    const lastToFirst = all.filter(isInProgram).reverse();
    cached = {
      listing, trap: state?.trap, all,
      byLine: new Map(lastToFirst.map((problem) => [problem.line, problem])),
      byOffset: new Map(lastToFirst.map((problem) => [problem.offset, problem])),
    };
  }
  return cached;
}

/** A problem may be in the header of opcodes instead. */
export function isInProgram(problem) {
  return problem.file === store.listing.document.name;
}
