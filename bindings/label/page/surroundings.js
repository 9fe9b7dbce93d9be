// What helps to understand a sentence: its neighbours, its translation and its notes.
import { directionOf, fill, make } from "./dom.js";
import { request } from "./server.js";

/** @param {{metadata: Record<string, string>, notes: Note[]}} sentence */
export function remarksOn({ metadata: { translation, speaker }, notes }) {
  return [
    translation && make("p", { class: "translation", dir: "auto" }, `‘${translation}’`),
    speaker && make("p", { class: "remarks" }, "Said by ", make("bdi", {}, speaker)),
    ...notes.map(({ form, text }) =>
      make(
        "p",
        { class: "note" },
        form && make("bdi", { class: "tag" }, form),
        form && ": ",
        make("bdi", {}, text),
      ),
    ),
  ];
}

/** The lines around a sentence that is asked. They keep their room, so that nothing moves when they come. */
export class Surroundings {
  before = make("p", { class: "neighbour before" });
  after = make("div", { class: "neighbour" });
  /** The sentence's number in the corpus, once that is known. @type {number | undefined} */
  at;
  #id = "";

  /** @param {string} id */
  async show(id) {
    this.#id = id;
    this.at = undefined;
    fill(this.before);
    fill(this.after);
    const { context } = id ? await request("context", { id }) : { context: null };
    if (!context || id !== this.#id) return;
    this.at = context.at;
    this.before.dir = directionOf(context.before);
    fill(this.before, make("span", {}, context.before));
    fill(this.after, ...remarksOn(context), make("p", { dir: directionOf(context.after) }, context.after));
  }
}
