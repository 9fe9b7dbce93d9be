// The keys that move the cursor, which follow what is on the screen.

/** @typedef {import("./draft.js").Draft} Draft */

/**
 * To the next row of this word; past the last, to the nearest word on the next line.
 * @param {Draft} draft @param {1 | -1} step @param {HTMLElement[]} words
 */
function moveVertically(draft, step, words) {
  if (draft.layers[draft.row + step]) return void (draft.row += step);
  const boxes = words.map((word) => word.getBoundingClientRect());
  const here = boxes[draft.cursor];
  /** @param {DOMRect} box */
  const distance = (box) =>
    1000 * Math.abs(box.top - here.top) + Math.abs(box.left + box.right - here.left - here.right);
  const beyond = boxes.filter((box) => step * (box.top - here.top) > here.height / 2);
  if (beyond.length === 0) return;
  draft.moveTo(boxes.indexOf(beyond.reduce((best, box) => (distance(box) < distance(best) ? box : best))));
  draft.row = step > 0 ? 0 : draft.layers.length - 1;
}

/**
 * @param {string} key @param {boolean} shift @param {HTMLElement[]} words @param {string} direction
 * @returns {((draft: Draft) => unknown) | undefined}
 */
export function movementFor(key, shift, words, direction) {
  const right = direction === "rtl" ? -1 : 1;
  /** @type {Record<string, (draft: Draft) => unknown>} */
  const movements = {
    ArrowRight: (draft) => draft.moveTo(draft.cursor + right, shift),
    ArrowLeft: (draft) => draft.moveTo(draft.cursor - right, shift),
    ArrowDown: (draft) => moveVertically(draft, 1, words),
    ArrowUp: (draft) => moveVertically(draft, -1, words),
    Home: (draft) => draft.moveTo(0, shift),
    End: (draft) => draft.moveTo(Infinity, shift),
    " ": (draft) => draft.moveToDoubt(shift ? -1 : 1),
    Escape: (draft) => draft.moveTo(draft.cursor),
  };
  return movements[key];
}
