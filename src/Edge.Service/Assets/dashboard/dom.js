// Builds the page from nodes, never from HTML, so that a name from a PLC or a file is always text.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} [attributes]
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flatMap((child) => child || []));
  return element;
}

/**
 * Whether a fold is open is the reader's choice, so that stays.
 * @param {Element} present
 * @param {Element} wanted
 */
function copyAttributes(present, wanted) {
  for (const name of present.getAttributeNames()) if (name !== 'open' && !wanted.hasAttribute(name)) present.removeAttribute(name);
  for (const { name, value } of wanted.attributes) if (present.getAttribute(name) !== value) present.setAttribute(name, value);
}

/**
 * Makes an element's children like the ones given, changing only what differs. Focus, a selection and a click
 * that is under way then outlive each refresh. The new children must carry no listeners.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function show(parent, ...children) {
  const wanted = [...el('div', {}, ...children).childNodes];
  wanted.forEach((node, i) => {
    const present = parent.childNodes[i];
    if (!present) {
      parent.append(node);
    } else if (present instanceof Element && node instanceof Element && present.tagName === node.tagName) {
      copyAttributes(present, node);
      show(present, ...node.childNodes);
    } else if (!present.isEqualNode(node)) {
      present.replaceWith(node);
    }
  });
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

/**
 * @param {string} title
 * @param {Child[]} children
 */
export const panel = (title, ...children) => el('section', { class: 'panel' }, el('h2', {}, title), ...children);

/** @param {Child[]} children */
export const soft = (...children) => el('p', { class: 'soft' }, ...children);

/**
 * On a phone, a table of more than three columns shows each row as a card.
 * @param {string[]} headings
 * @param {Child[][]} rows
 */
export const table = (headings, rows, cards = headings.length > 3) => el('table', cards ? { class: 'cards' } : {},
  el('thead', {}, el('tr', {}, ...headings.map((heading) => el('th', { scope: 'col' }, heading)))),
  el('tbody', {}, ...rows.map((cells) => el('tr', {}, ...cells.map((cell, i) => el('td', { 'data-heading': headings[i] }, cell))))));

/** @param {[string, Child][]} pairs */
export const facts = (pairs) => el('dl', {}, ...pairs.flatMap(([name, value]) => [el('dt', {}, name), el('dd', {}, value)]));

/**
 * Runs slow work at most once at a time, and no more often than asked.
 * @param {() => Promise<void>} work
 * @param {Element} trouble Shows why the work failed.
 * @returns {(pauseMs: number) => void} A pause of 0 makes sure of a fresh run.
 */
export function throttled(work, trouble) {
  let [busy, again, last] = [false, false, -Infinity];
  return function run(pauseMs) {
    again ||= busy && pauseMs === 0;
    if (busy || performance.now() - last < pauseMs) return;
    [busy, again] = [true, false];
    work()
      .then(() => show(trouble), (error) => show(trouble, el('p', { class: 'panel' }, `The history could not be read, so it is out of date: ${error.message}`)))
      .finally(() => {
        [busy, last] = [false, performance.now()];
        if (again) run(0);
      });
  };
}
