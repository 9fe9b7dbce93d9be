// The screen where sentences are labelled: which one is shown, and how its answer is saved.
import { Board } from "./board.js";
import { counted, glanceMilliseconds, speak } from "./dom.js";
import { Draft } from "./draft.js";
import { noteAnswer } from "./edits.js";
import { Refusal, request, setStatus, status } from "./server.js";
import { Shelf } from "./shelf.js";
import { attempt, failsWith } from "./trouble.js";
import { textOf } from "./words.js";

/** @param {Sentence} sentence @param {Origin} origin */
const draftOf = (sentence, origin) => new Draft(sentence, status.layers, origin, status.tags_change);

/** @implements {View} */
export class LabelView {
  /** @type {"sentence" | "word"} */
  unit = sessionStorage.getItem("unit") === "word" ? "word" : "sentence";
  shelf = new Shelf();
  #busy = false;
  /** The warning that the next Enter or skip overrules. */
  #warning = "";
  #shownAt = 0;
  /** @type {Set<Promise<unknown>>} */
  #guessing = new Set();
  /** The change that the guesses on the screen have learned, where that is known. */
  #learned = 0;
  #board = new Board(this);
  element = this.#board.element;

  /** @param {(place: {at: number, word?: number}) => void} read Leads to a sentence in its text. */
  constructor(read) {
    this.read = read;
  }

  async show() {
    this.#shownAt = performance.now();
    if (this.#board.draft) this.#board.draw();
    await (this.#board.draft ? this.refresh() : this.#alone(() => this.#next()));
    this.focus();
  }

  focus() {
    this.#board.focus();
  }

  async refresh() {
    const { draft } = this.#board;
    if (draft && draft.since !== status.tags_change) {
      await this.#alone(() => this.#present(draft, "The tags have changed."));
    } else if (draft && status.learned && this.#learned !== status.change && draft.isUntouched) {
      // The first sentence may have come before the seed was learned.
      this.#learned = status.change;
      if (draft.lacksGuesses()) await this.guessAgain(draft);
    }
  }

  /** Keys that are pressed meanwhile would go to a sentence that nobody has seen. */
  get busy() {
    return this.#busy;
  }

  #showBusy() {
    this.element.ariaBusy = `${this.#busy || this.#guessing.size > 0}`;
  }

  /** @param {() => Promise<unknown>} work */
  async #alone(work) {
    if (this.#busy) return;
    this.#busy = true;
    this.#showBusy();
    await attempt("label", work);
    this.#busy = false;
    if (this.#board.draft) this.#board.draw();
    this.#showBusy();
  }

  /** Whether what is on the screen has been there long enough to be answered. If not, it says so. */
  isSeen() {
    if (performance.now() - this.#shownAt >= glanceMilliseconds) return true;
    this.#board.say("This has only just come. Look at it, and press again.");
    return false;
  }

  /** @param {string} message */
  #interrupt(message) {
    this.#shownAt = performance.now();
    this.#board.say(message);
  }

  /** @param {Draft | null} draft */
  async #present(draft, message = "") {
    if (draft && draft.since !== status.tags_change) {
      const reply = await request("guess", draft.asEdited());
      setStatus(reply.status);
      draft.follow(reply.sentence, status.layers, status.tags_change);
    }
    if (draft) this.keep(draft);
    this.#warning = "";
    this.#shownAt = performance.now();
    this.#board.take(draft, message);
    if (draft) speak(`${message} ${textOf(draft.words)}`);
  }

  /** After anything that may have changed it. @param {Draft} draft */
  keep(draft) {
    if (draft.isUntouched && draft.origin !== "taken back") this.shelf.drop(draft);
    else this.shelf.put(draft);
  }

  async #next(message = "") {
    const kept = this.shelf.drafts.at(-1);
    if (kept) return this.#present(kept, `${message} You had not finished this one.`.trim());
    const { sentence } = await request("next", { unit: this.unit });
    await this.#present(sentence && draftOf(sentence, sentence.revision > 0 ? "earlier" : "new"), message);
  }

  /** @param {Draft} draft @param {string} message */
  async #finish(draft, message) {
    this.shelf.drop(draft);
    if (draft.origin.startsWith("#") && draft.origin !== "#label") location.hash = draft.origin;
    await this.#next(message).catch(failsWith(`${message} But the next sentence did not come.`));
  }

  /** @param {"sentence" | "word"} unit */
  setUnit(unit) {
    if (unit === this.unit || this.#busy) return;
    this.unit = unit;
    sessionStorage.setItem("unit", unit);
    if (this.shelf.drafts.length > 0) return this.#board.say("That starts when this sentence is finished.");
    return this.#alone(() => this.#next());
  }

  /** Opens a stored answer or any sentence of the corpus, and then leads back to the screen that it was chosen on. @param {Place} place */
  open({ id = "", at, word = 0, layer }) {
    const origin = /** @type {Origin} */ (location.hash || "#label");
    return this.#alone(async () => {
      const found = at === undefined ? undefined : (await request("open", { at })).sentence;
      const kept = this.shelf.drafts.findLast(({ sentence }) => sentence.id === (found?.id ?? id));
      const draft = kept ?? draftOf(found ?? (await request("open", { id })).sentence, origin);
      if (origin === "#review" && draft.words[word]) draft.words[word].reviewed = true;
      if (!draft.typed) draft.pointAt(word, layer);
      await this.#present(draft, "Mend it or leave it, and press Enter.");
      location.hash = "#label";
      this.#board.focus();
    });
  }

  /** Returns whether it is on disk. @param {Draft} draft @param {Sentence} sentence */
  async #save(draft, sentence) {
    const reply = await request("answer", { sentence }).catch(failsWith("This answer is not saved."));
    setStatus(reply.status);
    if (reply.change !== null) this.shelf.saved.push(reply.change);
    if (reply.change !== null) noteAnswer(reply.change, draft.origin === "#texts");
    for (const each of [draft, ...(reply.saved ? this.shelf.drafts : [])])
      if (each.sentence.id === sentence.id) each.sentence.revision = reply.revision;
    return reply.saved;
  }

  /** @param {Draft} draft @param {Sentence} sentence */
  async #saveAndGoOn(draft, sentence) {
    if (await this.#save(draft, sentence)) return this.#finish(draft, "Saved.");
    // Its revision is now the other's, which it must not replace without a word after a reload.
    draft.origin = "contested";
    this.shelf.put(draft);
    this.#isWarned(draft, true);
  }

  /** Whether there is something to hear before it is saved. @param {Draft} draft */
  #isWarned(draft, again = false) {
    const blanks = draft.cellsThat("blank");
    const stale = draft.cellsThat("stale");
    const misaligned = draft.misaligned().map((index) => ({ index, layer: "gloss" }));
    const warning = [
      misaligned.length > 0 && "This word has not one gloss for each morpheme. Mend it, or press Enter again.",
      draft.origin === "contested" &&
        "Another tab has labelled this sentence otherwise. Enter puts yours in its place, and Leave keeps the other.",
      blanks.length > 0 && `No tag yet on ${counted(blanks.length, "word")}. Enter again leaves it at that.`,
      stale.length > 0 && "What is yellow was given with the word’s old tag. Mend it, or press Enter again.",
    ]
      .filter(Boolean)
      .join(" ");
    if (!warning || (warning === this.#warning && !again)) return false;
    this.#warning = warning;
    const [first] = [...misaligned, ...blanks, ...stale];
    if (first) draft.pointAt(first.index, first.layer);
    this.#interrupt(warning);
    return true;
  }

  /** @param {Draft} draft */
  accept(draft) {
    return this.#alone(async () => {
      await Promise.all(this.#guessing);
      if (!this.isSeen()) return;
      if (draft.isEmpty()) return this.#board.say("No word has a tag yet. Give some, or skip the sentence.");
      if (!this.#isWarned(draft)) await this.#saveAndGoOn(draft, draft.answer());
    });
  }

  /** Gives up the draft. What is stored stays, and a question does not come back. @param {Draft} draft */
  skip(draft) {
    if (!this.isSeen()) return;
    const doubt = `skip ${JSON.stringify(draft.answer())}`;
    if (!draft.isUntouched && this.#warning !== doubt) {
      this.#warning = doubt;
      return this.#interrupt("This gives up your corrections. Do it again if you mean to.");
    }
    const message = draft.isQuestion ? "Skipped." : "Left as it was.";
    return this.#alone(async () => {
      const { id, revision } = draft.sentence;
      if (revision === 0 && draft.isQuestion) {
        const words = draft.answer().words.map((word) => ({ ...word, labels: {}, unsure: [] }));
        await this.#save(draft, { ...draft.sentence, words });
      } else if (draft.origin === "earlier") {
        const stored = await request("open", { id }).catch(Refusal.ignore);
        if (stored) await this.#save(draft, { ...stored.sentence, skipped: true });
      }
      await this.#finish(draft, message);
    });
  }

  /** Unsaves this tab's last answer, which comes back as a draft. */
  takeBack() {
    const of = this.shelf.saved.at(-1);
    if (!of) return this.#board.say("This tab has no answer to take back. Under Answers, you can open any.");
    if (!this.isSeen()) return;
    return this.#alone(async () => {
      const reply = await request("undo", { of }).catch((failure) => {
        Refusal.ignore(failure);
        this.#interrupt(failure.message);
      });
      this.shelf.saved.pop();
      if (!reply?.sentence) return this.shelf.store();
      setStatus(reply.status);
      await this.#present(
        draftOf(reply.sentence, "taken back"),
        "This is taken back. Redo saves it as it was.",
      );
    });
  }

  /** @param {Draft} draft */
  redo(draft) {
    if (draft.redo()) return;
    if (draft.origin !== "taken back" || !draft.isUntouched)
      return this.#board.say("There is nothing to redo.");
    if (this.isSeen()) return this.#alone(() => this.#saveAndGoOn(draft, draft.sentence));
  }

  /** For the words and layers that an edit has left without a guess. @param {Draft} draft */
  async guessAgain(draft) {
    const work = attempt("guess", async () => {
      const { sentence } = await request("guess", { sentence: draft.sentence });
      if (!draft.adopt(sentence.words, sentence.glosses) || draft !== this.#board.draft) return;
      this.#shownAt = performance.now();
      this.keep(draft);
      this.#board.draw();
    });
    this.#guessing.add(work);
    this.#showBusy();
    await work;
    this.#guessing.delete(work);
    this.#showBusy();
  }
}
