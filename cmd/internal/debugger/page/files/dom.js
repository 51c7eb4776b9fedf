// Helpers for making the page's content. Strings become text nodes, and the page's policy forbids parsing any as HTML.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const span = (className, ...children) => element("span", { className }, ...children);

/** Returns the keys whose values are true, as a list of classes. */
export function classes(flags) {
  return Object.keys(flags).filter((name) => flags[name]).join(" ");
}

export const count = (number) => number.toLocaleString("en");

export const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
