/** A program's instructions, indexed by offset and by source line. */
export class Program {
  #indexByOffset = new Map();
  #offsetsByLine = new Map();

  /** Each instruction is {offset, line, function, text}. In byte code all lines are 0. */
  constructor(instructions) {
    this.instructions = instructions;
    instructions.forEach(({ offset, line }, index) => {
      this.#indexByOffset.set(offset, index);
      if (!this.#offsetsByLine.has(line)) this.#offsetsByLine.set(line, []);
      this.#offsetsByLine.get(line).push(offset);
    });
  }

  indexAt(offset) {
    return this.#indexByOffset.get(offset);
  }

  lineAt(offset) {
    return this.instructions[this.indexAt(offset)]?.line ?? 0;
  }

  offsetsOn(line) {
    return this.#offsetsByLine.get(line) ?? [];
  }

  /** Returns the indexes of a line's own instructions, without those of a function of the library that it calls. */
  ownIndexesOn(line) {
    const indexes = this.offsetsOn(line).map((offset) => this.indexAt(offset));
    return indexes.filter((index) => this.instructions[index].function === this.instructions[indexes[0]].function);
  }

  /** Returns the first line with code at or after a line, if there is one. */
  nextLineWithCode(line) {
    const later = [...this.#offsetsByLine.keys()].filter((other) => other >= line);
    return later.sort((a, b) => a - b)[0];
  }
}

/** Returns whether a listing is of C- or SysY, and not of assembly. A refused file has only its name to go by. */
export function isCompiled({ machine, document }) {
  return machine ? /^(cminus|sysy)$/.test(machine) : /\.(cm|cminus|c-|sy)$/i.test(document.name);
}
