// The first screen: what to label, and with which tags.
import { counted, fill, make } from "./dom.js";
import { request, setStatus, status } from "./server.js";
import {
  factsOf,
  isTyped,
  lacksTags,
  newLayer,
  takesNone,
  typedTags,
  withKeys,
  withKnownHelp,
  withOffers,
} from "./tagsets.js";
import { attempt } from "./trouble.js";

/** The type that cotag gives the names of a list without types. */
const untypedName = "NAME";

/** @param {Layer} layer */
const isExtra = (layer) => isTyped(layer) && layer.kind !== "morphemes";

/** @param {string} group @param {boolean} checked @param {() => void} change @param {string} title @param {string} help */
function option(group, checked, change, title, help, type = "radio") {
  const input = make("input", { type, name: group, checked, change });
  return make(
    "label",
    { class: "option" },
    input,
    make("span", {}, make("b", {}, title), " ", make("span", { class: "soft" }, help)),
  );
}

/** The choice of one layer's tags. */
class TagChoice {
  #typed = make("textarea", {
    rows: 4,
    dir: "auto",
    placeholder:
      "One a line, with any help after a colon. Or all on one line, with commas or spaces between them.",
    input: () => this.#draw(),
  });
  #preview = make("ul", { class: "preview" });
  /** @type {"given" | "usual" | "own"} */
  #source;

  /** @param {Layer} layer With the tags of the seed and the lexicon. */
  constructor(layer) {
    const names = layer.kind === "spans";
    this.layer = layer;
    const facts = factsOf(layer);
    this.#typed.ariaLabel = `Your tags for ${facts.title}`;
    this.usual = facts.usual ?? [];
    const given = layer.tags.length > 0;
    const allUsual =
      this.usual.length > 0 && layer.tags.every((tag) => this.usual.some(({ name }) => name === tag.name));
    this.#source = allUsual && !(names && given) ? "usual" : given ? "given" : "own";
    /** @param {"given" | "usual" | "own"} source @param {string} title @param {string} help */
    const choice = (source, title, help) =>
      option(
        `tags-${layer.name}`,
        source === this.#source,
        () => ((this.#source = source), this.#draw()),
        title,
        help,
      );
    const usual = names
      ? choice("usual", "People, organizations and places", "The usual three types.")
      : choice("usual", "Universal Dependencies", "17 tags that are made to fit any language.");
    this.element = make(
      "fieldset",
      {},
      make("legend", {}, facts.question),
      (given || this.usual.length > 0) &&
        make(
          "div",
          { class: "options" },
          given &&
            choice(
              "given",
              "Those in your files",
              `${counted(layer.tags.length, "tag")} from the seed or lexicon.`,
            ),
          this.usual.length > 0 && usual,
          choice("own", "Your own", "Any names, in any script."),
        ),
      this.#typed,
      this.#preview,
      takesNone(layer) && make("p", { class: "soft" }, "A word may also have none of them."),
    );
    this.#draw();
  }

  #chosen() {
    return { given: [], usual: this.usual, own: typedTags(this.#typed.value) }[this.#source];
  }

  /** The names of a list without types are of the user's type, if there is only one. @returns {Rename[]} */
  renames() {
    const [chosen, ...more] = this.#chosen();
    const isUntyped =
      this.layer.kind === "spans" && this.layer.tags.some(({ name, count }) => name === untypedName && !count);
    return isUntyped && chosen && more.length === 0
      ? [{ layer: this.layer.name, from: untypedName, to: chosen.name }]
      : [];
  }

  /** Those that the files use are always among them. */
  tags() {
    const given = withKnownHelp(this.layer).filter(
      ({ name }) => !this.renames().some(({ from }) => from === name),
    );
    const all = [...this.#chosen(), ...given];
    return withKeys(all.filter((tag, index) => all.findIndex(({ name }) => name === tag.name) === index));
  }

  #draw() {
    this.#typed.hidden = this.#source !== "own";
    const items = this.tags().map(({ key, name, help }) =>
      make(
        "li",
        {},
        make("kbd", {}, key),
        make("bdi", { class: "tag" }, name),
        make("bdi", { class: "help" }, help),
      ),
    );
    this.#typed.setCustomValidity(items.length > 0 ? "" : "Give at least one tag.");
    fill(this.#preview, ...items);
  }
}

/** @implements {View} */
export class StartView {
  element = make("form", { class: "card start", submit: (event) => (event.preventDefault(), this.#start()) });
  /** @type {TagChoice[]} */
  #choices = [];
  /** The layers that are typed and can be asked for. @type {Layer[]} */
  #extras = [];
  /** The names of those that are. @type {Set<string>} */
  #wanted = new Set();
  /** Those of morphemes, which have no tags to choose. @type {Layer[]} */
  #lines = [];
  #rest = make("div");
  #change = 0;

  /** @param {() => void} started */
  constructor(started) {
    this.started = started;
  }

  /** For layers that were added on the command line. */
  #showLacking() {
    this.#choices = status.layers.filter(lacksTags).map((layer) => new TagChoice(layer));
    fill(
      this.element,
      make("h1", {}, "A new layer needs its tags"),
      make("p", { class: "soft" }, "Your earlier sentences will come back for it, in turns with new ones."),
      ...this.#choices.map((choice) => choice.element),
      make("button", { class: "primary" }, "Go on labelling"),
    );
  }

  show() {
    this.#change = status.change;
    if (status.started) return this.#showLacking();
    const given = status.layers.filter((layer) => !isExtra(layer));
    this.#wanted = new Set(status.layers.filter(isExtra).map(({ name }) => name));
    /** @param {string} name @param {string} help */
    const task = (name, help) =>
      option(
        "task",
        name === "upos",
        () => this.#choose((name === "morphemes" ? [name, "gloss"] : [name]).map((each) => newLayer(each))),
        factsOf(newLayer(name)).title,
        help,
      );
    const tasks = [
      task("upos", "A tag for every word: noun, verb and so on."),
      task("names", "Stretches of words: people, places, diseases."),
      task("morphemes", "Each word cut into its parts, with a gloss for each."),
    ];
    const button = make("button", { class: "primary" }, "Start labelling");
    fill(
      this.element,
      make("h1", {}, "Teach a tagger your text"),
      make(
        "p",
        { class: "soft" },
        `Your text has ${counted(status.pool_words, "word")}. You label a few sentences, and cotag soon guesses the rest. `,
        status.labels > 0 && `It starts from your seed’s ${counted(status.labels, "label")}. `,
        "Tags can be added, renamed and merged later.",
      ),
      given.length === 0 &&
        make(
          "fieldset",
          {},
          make("legend", {}, "What do you want to label?"),
          make("div", { class: "options" }, ...tasks),
        ),
      this.#rest,
      button,
    );
    this.#choose(given.length > 0 ? given : [newLayer("upos")]);
    button.focus({ preventScroll: true });
  }

  /** @param {Layer[]} layers */
  #choose(layers) {
    this.#choices = layers.filter((layer) => !isTyped(layer)).map((layer) => new TagChoice(layer));
    this.#lines = layers.filter(isTyped);
    this.#extras = withOffers([...layers, ...status.layers.filter(isExtra)]).filter(isExtra);
    const extras = this.#extras.map((layer) => {
      const { title, about = "" } = factsOf(layer);
      const toggle = () => void (this.#wanted.delete(layer.name) || this.#wanted.add(layer.name));
      return option("extra", this.#wanted.has(layer.name), toggle, title, about, "checkbox");
    });
    fill(
      this.#rest,
      ...this.#choices.map((choice) => choice.element),
      extras.length > 0 &&
        make(
          "fieldset",
          {},
          make("legend", {}, "Anything more? Each takes time."),
          make("div", { class: "options" }, ...extras),
        ),
    );
  }

  #start() {
    const chosen = this.#choices.map((choice) => ({ ...choice.layer, tags: choice.tags() }));
    const layers = status.started
      ? status.layers.map((layer) => chosen.find(({ name }) => name === layer.name) ?? layer)
      : [...chosen, ...this.#lines, ...this.#extras.filter(({ name }) => this.#wanted.has(name))];
    const renames = this.#choices.flatMap((choice) => choice.renames());
    if (this.element.ariaBusy === "true") return;
    this.element.ariaBusy = "true";
    return attempt("save", async () => {
      setStatus(
        await request("tags", { change: this.#change, layers, renames }).finally(
          () => (this.element.ariaBusy = "false"),
        ),
      );
      this.started();
    });
  }
}
