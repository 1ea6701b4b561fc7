// The panels that only some loops have. To add one, write a script that exports a PanelKind, and list it here.
import { capacityPanel, monthPanel } from './lane.js';
import { columnPanel } from './trends.js';
import { phasePanel, turnsPanel } from './turns.js';
import { virtualPanel } from './virtual.js';

/** @import { Detail, Parameters } from './api.js' */

/**
 * @typedef {object} Panel
 * @property {HTMLElement} element
 * @property {(loop: Detail) => void} [show] Called every second with the live values.
 * @property {(loop: Detail, range: Parameters) => Promise<void>} [read] Called now and then to read history, with the page's range.
 * @property {() => void} [blank] Takes away all that would pass for live, when the service is lost.
 * @property {() => void} [close] Frees its plots.
 */

/**
 * @typedef {object} PanelKind
 * @property {(loop: Detail) => boolean} suits
 * @property {'side' | 'lead' | 'trends' | 'specialist'} place Beside the trends, above them, under them, or folded away.
 * @property {() => Panel} create
 */

/** @type {PanelKind[]} */
export const PANELS = [
  columnPanel,
  monthPanel,
  phasePanel,
  turnsPanel,
  virtualPanel,
  capacityPanel,
];
