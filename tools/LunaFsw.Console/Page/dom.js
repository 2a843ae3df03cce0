// Every name and sentence reaches the page through these, as text and never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page has no ${type.name} #${id}.`);
  return found;
}

/** @param {string} id */
export const part = id => find(id, HTMLElement);

/** @param {string} id @param {string} text @param {string} [tone] */
export function show(id, text, tone = "") {
  const target = part(id);
  if (target.textContent !== text) target.textContent = text;
  target.className = tone;
}

/** @param {string} tag @param {string} text @param {string} [className] */
export const make = (tag, text, className = "") => Object.assign(document.createElement(tag), { textContent: text, className });

/** @param {string} time @param {string} name @param {string} detail @param {string} tone */
export function line(time, name, detail, tone) {
  const item = make("li", "", tone);
  item.append(make("time", time), make("b", name), make("span", detail));
  return item;
}

/** @param {number} ms @returns {Promise<void>} */
export const sleep = ms => new Promise(resolve => setTimeout(resolve, ms));
