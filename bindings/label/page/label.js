// The screen where sentences are labelled: which one is shown, and how its answer is saved.
import { Board } from "./board.js";
import { counted, speak } from "./dom.js";
import { Draft, textOf } from "./draft.js";
import { attempt, request, setStatus, status } from "./server.js";

/** @param {string} consequence */
const failsWith = (consequence) => (/** @type {Error} */ failure) => {
  throw new Error(`${consequence} ${failure.message}`);
};

/** @implements {View} */
export class LabelView {
  /** @type {"sentence" | "word"} */
  unit = sessionStorage.getItem("unit") === "word" ? "word" : "sentence";
  /** Whether the sentence was opened from the review, and leads back there. */
  reviewing = false;
  #busy = false;
  #warnedOfBlanks = false;
  #board = new Board(this);
  element = this.#board.element;

  constructor() {
    // A reload keeps the edits that Enter has not confirmed yet.
    addEventListener("pagehide", () => {
      const { draft } = this.#board;
      sessionStorage.setItem(location.pathname, JSON.stringify(draft && [status.change, draft.sentence]));
    });
  }

  async show() {
    const { draft } = this.#board;
    const [change, kept] = JSON.parse(sessionStorage.getItem(location.pathname) ?? "null") ?? [];
    sessionStorage.removeItem(location.pathname);
    if (draft && this.#hasPresentTags(draft)) this.#board.draw();
    else if (kept && change === status.change) this.#present(kept);
    else await this.#alone(() => this.#next());
    this.#board.focus();
  }

  /** Another tab may have changed the tags. */
  async refresh() {
    if (this.#board.draft && !this.#hasPresentTags(this.#board.draft)) await this.show();
  }

  /** @param {Draft} draft */
  #hasPresentTags(draft) {
    /** @param {Layer[]} layers */
    const spelled = (layers) => JSON.stringify(layers, ["name", "kind", "tags", "key", "help"]);
    return spelled(draft.layers) === spelled(status.layers);
  }

  /** Keys that are pressed meanwhile would go to a sentence that nobody has seen. */
  get busy() {
    return this.#busy;
  }

  /** @param {() => Promise<unknown>} work */
  async #alone(work) {
    if (this.#busy) return;
    this.#busy = true;
    this.element.ariaBusy = "true";
    if (!(await attempt("label", work)) && this.#board.draft) this.#board.draw();
    this.#busy = false;
    this.element.ariaBusy = "false";
  }

  /** @param {Sentence | null} sentence */
  #present(sentence, message = "") {
    this.#warnedOfBlanks = false;
    this.#board.take(sentence && new Draft(sentence, status.layers), message);
    if (sentence) speak(`${message} ${textOf(sentence.words)}`);
  }

  async #next(message = "") {
    if (this.reviewing) location.hash = "#review";
    this.reviewing = false;
    const { sentence } = await request("next", { unit: this.unit });
    this.#present(sentence, message);
  }

  /** @param {"sentence" | "word"} unit */
  setUnit(unit) {
    this.unit = unit;
    sessionStorage.setItem("unit", unit);
    return this.#alone(() => this.#next());
  }

  /** @param {Use} use */
  review({ id = "", word }) {
    return this.#alone(async () => {
      const { sentence } = await request("open", { id });
      sentence.words[word].reviewed = true;
      this.reviewing = true;
      this.#present(sentence, "Mend it or leave it, and press Enter.");
      this.#board.draft?.moveTo(word);
      location.hash = "#label";
    });
  }

  /** @param {Sentence} sentence Returns whether it is on disk. */
  async #save(sentence) {
    const reply = await request("answer", { sentence });
    setStatus(reply.status);
    if (this.#board.draft) this.#board.draft.sentence.revision = reply.revision;
    return reply.saved;
  }

  /** @param {Draft} draft */
  async accept(draft) {
    const blanks = draft.blanks();
    if (blanks.length > 0 && !this.#warnedOfBlanks) {
      this.#warnedOfBlanks = true;
      draft.row = blanks[0].row;
      draft.moveTo(blanks[0].index);
      return this.#board.say(`No tag yet on ${counted(blanks.length, "word")}. Enter again leaves it at that.`);
    }
    await this.#alone(async () => {
      const saved = await this.#save(draft.answer()).catch(failsWith("This answer is not saved."));
      if (saved)
        return this.#next("Saved.").catch(failsWith("It is saved, but the next sentence did not come."));
      this.#board.say(
        "Another tab has labelled this sentence otherwise. Enter puts yours in its place, and Skip keeps the other.",
      );
    });
  }

  /** An answer without labels keeps the sentence from coming back. @param {Draft} draft */
  skip({ sentence }) {
    return this.#alone(async () => {
      const words = sentence.words.map((word) => ({
        ...word,
        labels: {},
        unsure: [],
        asked: /** @type {const} */ ("chosen"),
      }));
      // What is stored stays, and is only marked as asked.
      const stored = sentence.revision > 0 ? (await request("open", { id: sentence.id })).sentence : null;
      stored?.words.forEach((word) => (word.asked ??= "chosen"));
      if (!this.reviewing) await this.#save(stored ?? { ...sentence, words });
      await this.#next("Skipped.");
    });
  }

  /** Takes back the last stored change. An answer comes back on the screen, where Enter saves it again. */
  undo() {
    return this.#alone(async () => {
      const reply = await request("undo", { change: status.change });
      const unchanged = reply.status.change === status.change;
      setStatus(reply.status);
      if (unchanged) return this.#board.say("There is nothing to undo.");
      this.reviewing = false;
      if (reply.sentence) this.#present(reply.sentence, "This answer is taken back. Enter saves it again.");
      else await this.#next("The last change to the tags is undone.");
    });
  }

  /** After a split or a join. @param {Draft} draft */
  guessAgain(draft) {
    return attempt("load", async () => {
      draft.adopt((await request("guess", { sentence: draft.sentence })).sentence.words);
      if (draft === this.#board.draft) this.#board.draw();
    });
  }
}
