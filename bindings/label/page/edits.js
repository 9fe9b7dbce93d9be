// Saving this tab's work on the corpus, in its order, and undoing it.
import { part } from "./dom.js";
import { Refusal, request, setStatus } from "./server.js";
import { attempt, failsWith } from "./trouble.js";

/** `restore` puts the screen back as it was. @type {{change: number, title: string, restore: () => unknown}[]} */
const undoable = [];
const titles = {
  correct: "correction",
  enter: "entry",
  close: "closing",
  note: "note",
  cut: "sentence end",
  merge: "merge",
  regloss: "change of gloss",
};
/** @type {Promise<unknown>} */
let last = Promise.resolve();
let waiting = 0;

/** After all that came before it. Returns whether it went well. @param {() => Promise<unknown>} work */
export function inTurn(work) {
  part("main").ariaBusy = `${++waiting > 0}`;
  const done = last.then(() => attempt("edit", work));
  last = done.then(() => (part("main").ariaBusy = `${--waiting > 0}`));
  return done;
}

/**
 * The screen may show it already, and is put back if it is not saved.
 * @template {"correct" | "enter" | "close" | "note" | "cut" | "merge" | "regloss"} Name
 * @param {Name} name @param {Requests[Name][0]} body @param {() => unknown} restore
 * @param {(reply: Requests[Name][1]) => unknown} [saved]
 */
export function save(name, body, restore, saved) {
  return inTurn(async () => {
    const reply = await request(name, body).catch(async (failure) => {
      await restore();
      return failsWith("This is not saved.")(failure);
    });
    setStatus(reply.status);
    if (reply.change !== null) undoable.push({ change: reply.change, title: titles[name], restore });
    await saved?.(reply);
  });
}

/** An answer in Label. Undo must not pass over it to something older. @param {number} change @param {boolean} isInSight */
export function noteAnswer(change, isInSight) {
  if (!isInSight) return void (undoable.length = 0);
  undoable.push({ change, title: "answer", restore: () => dispatchEvent(new Event("hashchange")) });
}

/** @param {(message: string) => void} say */
export function undo(say) {
  return inTurn(async () => {
    const step = undoable.pop();
    if (!step) return say("This tab has nothing to undo.");
    const reply = await request("undo", { of: step.change }).catch((failure) => {
      if (!(failure instanceof Refusal)) undoable.push(step);
      throw failure;
    });
    setStatus(reply.status);
    await step.restore();
    say(`The ${step.title} is undone.`);
  });
}

/**
 * Makes an edit of some drafts, and saves the labels that it has changed as one step.
 * @param {{draft: import("./draft.js").Draft, first: number}[]} places `first` is the number of the draft's first word.
 * @param {(draft: import("./draft.js").Draft) => unknown} edit
 * @param {{restored: () => unknown, say: (message: string) => void, checked?: boolean}} screen
 */
export function correct(places, edit, { restored, say, checked }) {
  const before = places.map(({ draft }) => structuredClone(draft.words));
  const words = places.flatMap(({ draft, first }, place) => {
    edit(draft);
    return draft.words.flatMap(({ form, labels }, at) => {
      const changed = Object.entries(labels).filter(
        ([layer, label]) => label !== before[place][at].labels[layer],
      );
      const given = Object.fromEntries(changed.map(([layer, label]) => [layer, label ?? ""]));
      return changed.length > 0 ? [{ id: draft.sentence.id, word: first + at, form, labels: given }] : [];
    });
  });
  const restore = () => {
    places.forEach(({ draft }, place) => (draft.sentence.words = before[place]));
    return restored();
  };
  return save("correct", { words, checked }, restore, ({ missed }) => {
    if (missed.length > 0)
      say(`${missed.length} of these words have been split anew meanwhile, and are not saved.`);
  });
}
