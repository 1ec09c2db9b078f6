// Building elements. Text only ever enters the page as text nodes, so it is never read as markup.

/** Return an element: `h("a.button", {href}, "Text")`. Empty children are left out. */
function h(selector, ...children) {
  return filled((tag) => document.createElement(tag), selector, children);
}

function svg(selector, ...children) {
  const create = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  return filled(create, selector, children);
}

function filled(create, selector, children) {
  const [tag, ...classes] = selector.split(".");
  const element = create(tag);
  if (classes.length) element.setAttribute("class", classes.join(" "));
  if (children[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(children.shift())) {
      if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
      else if (value != null) element.setAttribute(name, value);
    }
  }
  for (const child of children.flat(Infinity)) if (child) element.append(child);
  return element;
}

function joined(items, separator = ", ") {
  return items.filter(Boolean).flatMap((item, index) => (index ? [separator, item] : [item]));
}

/** Return `text` in pieces, with `wrap` applied to each match of a pattern of one group. */
function wrapMatches(text, pattern, wrap) {
  return text.split(pattern).map((piece, index) => (index % 2 ? wrap(piece) : piece));
}

/** Return the source of a pattern that matches any of some phrases, the longest first. */
function anyOf(phrases) {
  const sorted = [...phrases].sort((a, b) => b.length - a.length);
  return `(${sorted.map((phrase) => phrase.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`;
}

/** Start with a capital, unless the first word may be a symbol or a name in a file. */
function capitalised(text) {
  return /^([a-z-]{3,}|no|it|a)([ :,]|$)/.test(text) ? text[0].toUpperCase() + text.slice(1) : text;
}

const numberFormat = new Intl.NumberFormat("en");
const number = (count) => numberFormat.format(count);
const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

function grouped(items, keysOf) {
  const groups = new Map();
  for (const item of items) {
    for (const key of new Set([keysOf(item)].flat())) {
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key).push(item);
    }
  }
  return groups;
}
