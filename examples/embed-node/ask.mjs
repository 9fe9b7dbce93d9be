// Steps the loop, and adds labels after each round. A file of answers stands in for a person.
import koffi from "koffi";

const library = koffi.load(process.env.COTAG_LIBRARY ?? "libcotag.so.1");
const kinds =
  "error result options context corpus loop model tagger annotation";
for (const kind of kinds.split(" ")) koffi.opaque(`cotag_${kind}`);
koffi.alias("cotag_status", "int");

// As in cotag.h, which a test holds them to.
const prototypes = `
const char* cotag_error_message(const cotag_error* error)
void cotag_error_destroy(cotag_error* error)
const char* cotag_result_json(const cotag_result* result)
cotag_status cotag_options_create(cotag_options** options, cotag_error** error)
cotag_status cotag_options_add(cotag_options* options, const char* key, const char* value, cotag_error** error)
cotag_status cotag_context_create(const cotag_options* options, cotag_context** context, cotag_error** error)
cotag_status cotag_corpus_read_file(const cotag_context* context, const char* path, const cotag_options* options, cotag_corpus** corpus, cotag_error** error)
cotag_status cotag_corpus_set_values(cotag_corpus* corpus, size_t sentence, const char* layer, const char* const* values, size_t count, cotag_error** error)
size_t cotag_corpus_sentence_count(const cotag_corpus* corpus)
size_t cotag_corpus_sentence_length(const cotag_corpus* corpus, size_t sentence)
const char* cotag_corpus_word(const cotag_corpus* corpus, size_t token)
const char* cotag_corpus_tag(const cotag_corpus* corpus, size_t token)
cotag_status cotag_model_save_file(const cotag_model* model, const char* path, cotag_error** error)
cotag_status cotag_tagger_create(const cotag_context* context, const cotag_model* model, const cotag_options* options, cotag_tagger** tagger, cotag_error** error)
cotag_status cotag_tagger_annotate_text(cotag_tagger* tagger, const char* text, size_t size, cotag_annotation** annotation, cotag_error** error)
const char* cotag_annotation_word(const cotag_annotation* annotation, size_t word)
const char* cotag_annotation_value(const cotag_annotation* annotation, size_t layer, size_t word)
size_t cotag_annotation_word_count(const cotag_annotation* annotation)
cotag_status cotag_loop_create(const cotag_context* context, const cotag_options* options, cotag_loop** loop, cotag_error** error)
cotag_status cotag_loop_step(cotag_loop* loop, cotag_result** round, cotag_error** error)
cotag_status cotag_loop_add_labels(cotag_loop* loop, const cotag_corpus* labels, cotag_error** error)
cotag_status cotag_loop_suggest(const cotag_loop* loop, const cotag_options* options, cotag_corpus** questions, cotag_error** error)
cotag_status cotag_loop_model(const cotag_loop* loop, cotag_model** model, cotag_error** error)
`;
const cotag = {};
for (const line of prototypes.trim().split("\n")) {
  const marked = line
    .replace("const char* const*", "const char**")
    .replace(/cotag_\w+\*\*/g, "_Out_ $&");
  cotag[line.match(/cotag_(\w+)\(/)[1]] = library.func(marked);
}

function call(name, ...given) {
  const error = [null];
  if (cotag[name](...given, error) === 0) return;
  const message = cotag.error_message(error[0]);
  cotag.error_destroy(error[0]);
  throw new Error(message);
}

// What it makes lasts until the program ends. One that runs for long would destroy each object.
function make(name, ...given) {
  const made = [null];
  call(name, ...given, made);
  return made[0];
}

function optionsOf(settings) {
  const options = make("options_create");
  for (const [key, value] of Object.entries(settings))
    call("options_add", options, key, String(value));
  return options;
}

function sentencesOf(corpus) {
  let next = 0;
  return Array.from(
    { length: cotag.corpus_sentence_count(corpus) },
    (_, at) => {
      const tokens = Array.from(
        { length: cotag.corpus_sentence_length(corpus, at) },
        () => next++,
      );
      const words = tokens.map((token) => cotag.corpus_word(corpus, token));
      return [
        words.join(" "),
        tokens.map((token) => cotag.corpus_tag(corpus, token)),
      ];
    },
  );
}

const context = make("context_create", null);
const answers = new Map(
  sentencesOf(make("corpus_read_file", context, "answers.txt", null)),
);
const settings = {
  seed: "seed.txt",
  pool: "pool.txt",
  dev: "dev.txt",
  method: "co",
  cache: 10,
  rounds: 4,
};
const loop = make("loop_create", context, optionsOf(settings));
for (let line; (line = make("loop_step", loop));) {
  const { round, dev } = JSON.parse(cotag.result_json(line));
  const questions = make("loop_suggest", loop, optionsOf({ budget: 100 }));
  const asked = sentencesOf(questions).map(([words]) => answers.get(words));
  asked.forEach((tags, at) =>
    call("corpus_set_values", questions, at, null, tags, tags.length),
  );
  call("loop_add_labels", loop, questions);
  console.log(
    `round ${round} scores ${dev.toFixed(1)}, and gets ${asked.length} more sentences`,
  );
}

const model = make("loop_model", loop);
call("model_save_file", model, "my.cotag");
const text = "The ferry left Bergen.";
const tagger = make("tagger_create", context, model, null);
const words = make(
  "tagger_annotate_text",
  tagger,
  text,
  Buffer.byteLength(text),
);
for (let at = 0; at < cotag.annotation_word_count(words); at++) {
  console.log(
    `${cotag.annotation_word(words, at)}\t${cotag.annotation_value(words, 0, at)}`,
  );
}
