// Unit tests of the page's modules. They run in the browser, and each case gives [got, wanted].
async () => {
  const { Draft } = await import("./draft.js");
  const { splitting, typing } = await import("./editors.js");
  const { pressedKey, typedTags } = await import("./tagsets.js");
  const { textOf } = await import("./words.js");

  const upos = { name: "upos", kind: "tags", tags: [], reads: [] };
  const names = { name: "names", kind: "spans", tags: [], reads: [] };
  const lemma = { name: "lemma", kind: "rewrites", tags: [], reads: ["upos"] };
  const feats = { name: "feats", kind: "bundles", tags: [], reads: ["upos"], features: ["Case=Nom"] };

  /** Each word is its form, and then its guess in each layer, with slashes between them. */
  const wordsOf = (text, layers) =>
    text.split(" ").map((each) => {
      const [form, ...values] = each.split("/");
      const guesses = values.map((value, at) => [layers[at].name, { value, confidence: 0.9 }]);
      return { form, labels: {}, ask: true, guesses: Object.fromEntries(guesses) };
    });
  const draftOf = (text, ...layers) => new Draft({ id: "0", revision: 0, words: wordsOf(text, layers) }, layers);
  const said = (draft) =>
    draft
      .answer()
      .words.map(({ form, labels }) => [form, ...draft.layers.map(({ name }) => labels[name] ?? "")].join("/"))
      .join(" ");
  const key = (key, code) => pressedKey({ key, code });
  const listed = (typed) => typedTags(typed).map(({ name, help }) => (help ? `${name}(${help})` : name));

  const cases = {
    "a guess is no label until the answer"() {
      const draft = draftOf("a/X", upos);
      return [[said(draft), draft.words[0].labels, draft.isUntouched], ["a/X", {}, true]];
    },
    "undo and redo go through the edits, and a new edit ends the redo"() {
      const draft = draftOf("a/X b/X", upos);
      draft.set("Y");
      draft.set(null);
      const steps = ["undo", "undo", "undo", "redo"].map((step) => `${draft[step]()} ${said(draft)}`);
      draft.set("Z");
      return [
        [...steps, draft.redo()],
        ["true a/Y b/X", "true a/X b/X", "false a/X b/X", "true a/Y b/X", false],
      ];
    },
    "a placeholder is a doubt, and is not stored on a word without a class"() {
      const draft = draftOf("a/X b", upos, lemma, feats);
      return [[draft.cell(0, lemma).state, said(draft)], ["doubt", "a/X/a/_ b///"]];
    },
    "only an answer with a label or a doubt says anything"() {
      const draft = draftOf("a b", upos, lemma);
      const before = draft.isEmpty();
      draft.set(null);
      return [[before, draft.isEmpty()], [true, false]];
    },
    "another class drops the guesses that rest on it, and the same class keeps them"() {
      const draft = draftOf("saw/V/see saw/V/see", upos, lemma);
      draft.set("N");
      draft.set("V");
      return [[said(draft), draft.wantsGuesses], ["saw/N/saw saw/V/see", true]];
    },
    "guesses for a class that has been corrected again are not taken"() {
      const draft = draftOf("saw/V/see", upos, lemma);
      draft.set("N");
      const late = draft.adopt(wordsOf("saw/A/sawn", draft.layers));
      const fitting = draft.adopt(wordsOf("saw/N/Saw", draft.layers));
      return [[late, fitting, said(draft)], [false, true, "saw/N/Saw"]];
    },
    "a stored lemma is stale until it is given again or its class is back"() {
      const words = [{ form: "saw", labels: { upos: "V", lemma: "see" }, ask: true }];
      const draft = new Draft({ id: "0", revision: 5, words }, [upos, lemma]);
      const after = (value, row) => ((draft.row = row), draft.set(value), draft.cell(0, lemma).state);
      return [
        [after("N", 0), after("V", 0), after("N", 0), after("see", 1)],
        ["stale", "set", "stale", "set"],
      ];
    },
    "the parts of a word stay in its name, guessed or labelled"() {
      const [guessed, labelled] = [draftOf("Jean-Luc/B-PER Roy/I-PER", names), draftOf("Jean-Luc x", names)];
      labelled.set("PER");
      for (const draft of [guessed, labelled]) (draft.moveTo(0), draft.split(["Jean", "-", "Luc"]));
      const parts = "Jean/B-PER -/I-PER Luc/I-PER";
      return [[said(guessed), said(labelled)], [`${parts} Roy/I-PER`, `${parts} x/O`]];
    },
    "a word that is joined to a name is in it"() {
      const draft = draftOf("de/O Vries/B-PER", names);
      draft.join();
      return [said(draft), "de Vries/B-PER"];
    },
    "what is left of a span that is cut into is outside it"() {
      const draft = draftOf("a/O b/B-X c/I-X", names);
      draft.moveTo(1, true);
      draft.set("Y");
      return [said(draft), "a/B-Y b/I-Y c/O"];
    },
    "no splitting or joining changes the text"() {
      const text = "l'eau du 𝒜bé 学生们 x";
      const draft = draftOf(text, upos);
      const texts = new Set();
      for (let step = 1, chance = 7; step < 400; step++, chance = (chance * 48271) % 2147483647) {
        draft.moveTo(chance % draft.words.length);
        const edit = splitting(draft);
        const letters = [...edit.value];
        const caret = letters.slice(0, (chance >> 8) % letters.length).join("").length;
        if (chance % 5 < 2) draft.join();
        else edit.apply(edit.value, caret);
        texts.add(textOf(draft.words));
      }
      return [[...texts], [text]];
    },
    "Enter cuts at the caret in a token that is split already"() {
      const draft = draftOf("abcd", upos);
      draft.split(["a", "bcd"]);
      splitting(draft).apply("a bcd", 3);
      return [draft.words.map(({ form }) => form), ["a", "b", "cd"]];
    },
    "a typed split that loses a character is questioned once"() {
      const edit = splitting(draftOf("cannot", upos));
      const replies = [edit.apply("can no", 0), edit.apply("can no", 0)];
      return [
        [replies[0].includes("leaves out “t”"), replies[1], splitting(draftOf("du", upos)).apply("de le", 0)],
        [true, "", ""],
      ];
    },
    "features are whole and in order"() {
      const draft = draftOf("a/X", upos, feats);
      draft.row = 1;
      const typed = ["Gender=", "=Fem", "A=b=c", "plur", "Number = Sing nom"];
      return [
        [...typed.map((each) => typing(draft).apply(each, 0) === ""), said(draft)],
        [false, false, false, false, true, "a/X/Case=Nom|Number=Sing"],
      ];
    },
    "a draft comes back from its JSON"() {
      const draft = draftOf("a/X b/X", upos, lemma);
      draft.set("Y");
      draft.typed = { kind: "value", text: "hal" };
      const again = Draft.from(JSON.parse(JSON.stringify(draft)));
      return [[JSON.stringify(again), again.isUntouched], [JSON.stringify(draft), false]];
    },
    "tags are listed in any of the usual ways"() {
      const typed = ["a b", "a b, c", "a b\tc", "名词，动词、助词", "a b\na c", "N: a noun, or so\nV\ta verb", "NN , . :"];
      return [
        typed.map(listed),
        [["a", "b"], ["a b", "c"], ["a b", "c"], ["名词", "动词", "助词"], ["a b", "a c"], ["N(a noun, or so)", "V(a verb)"], ["NN", ",", ".", ":"]],
      ];
    },
    "a key of another script is the Latin one in its place"() {
      return [
        [key("מ", "KeyN"), key("/", "KeyQ"), key("'", "KeyW"), key("ץ", "Period"), key(",", "KeyM"), key("N", "KeyL")],
        ["n", "q", "w", ".", ",", "n"],
      ];
    },
  };
  return Object.entries(cases).map(([title, run]) => [title, ...JSON.parse(JSON.stringify(run()))]);
};
