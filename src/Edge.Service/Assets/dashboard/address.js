// What a page shows is kept after the ? of its address, so that a reload or a bookmark shows the same.

const parts = () => location.hash.split('?');

/** The address without its choices: #/loop/aeration. */
export const route = () => parts()[0];

/** @param {string} name */
export const chosen = (name) => new URLSearchParams(parts()[1]).get(name) ?? '';

/**
 * Changes the address without leaving the page.
 * @param {Record<string, string>} choices An empty one is taken out.
 */
export function choose(choices) {
  const query = new URLSearchParams(parts()[1]);
  for (const [name, value] of Object.entries(choices)) {
    if (value) query.set(name, value);
    else query.delete(name);
  }

  history.replaceState(null, '', `${route()}${`${query}` && `?${query}`}`);
}
