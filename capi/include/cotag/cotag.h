/* cotag grows a part-of-speech or name tagger from a few labelled sentences and unlabelled text.
 *
 * Errors     A function that can fail returns a status. If its last argument is not NULL, a failure stores a
 *            new error there, which the caller destroys. Outputs are NULL after a failure. The library never
 *            exits or aborts, and writes to standard output only where a command's output is "-". A call
 *            that runs out of memory leaves its objects usable, and may be made again.
 * Ownership  The caller destroys each object that it gets; destroying NULL does nothing. Objects keep alive
 *            what they were made from, so any order of destruction is right. Strings are UTF-8; those passed
 *            in are copied, and those returned last as long as their object, unless their comment says less.
 * Threads    There is no global state. Any number of threads may use an object through a const pointer. A
 *            call that takes it without const needs it for itself, unless its comment says otherwise.
 * Libraries  libcotag has every function. libcotag-tag only loads models and annotates: it has the versions,
 * errors, contexts, taggers and annotations; options and corpora, but for those functions that read a file's
 *            format or attach an object; and models, but for learning and saving. Use one or the other.
 * Options    They are the long options of the command line, without the dashes: see `cotag COMMAND --help`.
 */
#ifndef COTAG_COTAG_H
#define COTAG_COTAG_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if !defined(_WIN32)
#define COTAG_API __attribute__((visibility("default")))
#elif defined(COTAG_BUILDING_LIBRARY)
#define COTAG_API __declspec(dllexport)
#else
#define COTAG_API
#endif

/* Rises when functions are added. None is ever changed or removed. */
#define COTAG_API_VERSION 3

/* The COTAG_API_VERSION of the library, which should be at least that of this header. */
COTAG_API uint32_t cotag_api_version(void);
/* The release, such as "1.0.0". Static. */
COTAG_API const char* cotag_version(void);

typedef struct cotag_error cotag_error;
typedef struct cotag_result cotag_result;
typedef struct cotag_buffer cotag_buffer;
typedef struct cotag_options cotag_options;
typedef struct cotag_context cotag_context;
typedef struct cotag_corpus cotag_corpus;
typedef struct cotag_model cotag_model;
typedef struct cotag_tagger cotag_tagger;
typedef struct cotag_tagging cotag_tagging;
typedef struct cotag_annotation cotag_annotation;
typedef struct cotag_loop cotag_loop;
typedef struct cotag_round cotag_round;
typedef struct cotag_counts cotag_counts;
typedef struct cotag_labelling cotag_labelling;
struct cotag_plugin; /* in plugin.h */

/* ---- Errors ---- */

typedef enum cotag_status {
  COTAG_OK = 0,
  COTAG_ERROR_INPUT = 1, /* a file, a corpus or a model is missing or wrong */
  COTAG_ERROR_USAGE = 2, /* an option or an argument is */
  COTAG_ERROR_CANCELLED = 3,
  COTAG_ERROR_SYSTEM = 4, /* a full disk, a closed pipe */
  COTAG_ERROR_PLUGIN = 5,
  COTAG_ERROR_MEMORY = 6,
  COTAG_ERROR_INTERNAL = 7
} cotag_status;

/* The place, the cause and the remedy. */
COTAG_API const char* cotag_error_message(const cotag_error* error);
COTAG_API cotag_status cotag_error_status(const cotag_error* error);
COTAG_API void cotag_error_destroy(cotag_error* error);

/* ---- Results: figures, for programs and for people ---- */

COTAG_API const char* cotag_result_json(const cotag_result* result);
COTAG_API const char* cotag_result_text(const cotag_result* result);
/* By JSON pointer, such as "/unknown/accuracy". True and false are 1 and 0. NaN when there is no number. */
COTAG_API double cotag_result_number(const cotag_result* result, const char* pointer);
/* NULL when there is no string. */
COTAG_API const char* cotag_result_string(const cotag_result* result, const char* pointer);
COTAG_API void cotag_result_destroy(cotag_result* result);

/* ---- Buffers: bytes that the library made ---- */

COTAG_API const void* cotag_buffer_data(const cotag_buffer* buffer);
COTAG_API size_t cotag_buffer_size(const cotag_buffer* buffer);
COTAG_API void cotag_buffer_destroy(cotag_buffer* buffer);

/* ---- Options. Where a function takes them, NULL is none. That function checks them. ---- */

COTAG_API cotag_status cotag_options_create(cotag_options** options, cotag_error** error);
/* A key that may repeat is added once for each value. A flag's value is "true" or "false". */
COTAG_API cotag_status cotag_options_add(cotag_options* options, const char* key, const char* value,
                                         cotag_error** error);
/* A corpus, as it is now, in place of a path: for "seed", "pool", "dev", "noisy", "gold" and their like. */
COTAG_API cotag_status cotag_options_add_corpus(cotag_options* options, const char* key,
                                                const cotag_corpus* corpus, cotag_error** error);
/* A model in place of a path: for "model" and "against". */
COTAG_API cotag_status cotag_options_add_model(cotag_options* options, const char* key,
                                               const cotag_model* model, cotag_error** error);
COTAG_API void cotag_options_destroy(cotag_options* options);

/* ---- Contexts: threads, plugins, listeners and cancelling. Any number of threads may share one. ---- */

typedef enum cotag_level { COTAG_LEVEL_DETAIL = 0, COTAG_LEVEL_NOTE = 1, COTAG_LEVEL_WARNING = 2 } cotag_level;

/* Listeners are called from any thread, one call at a time. Of this API they may call only
 * cotag_context_cancel. */
typedef void (*cotag_log_listener)(void* data, cotag_level level, const char* message);
typedef void (*cotag_progress_listener)(void* data, const char* what, uint64_t done, uint64_t total);

/* Options: "threads", "plugin-dir". The folders in COTAG_PLUGIN_PATH come after those. */
COTAG_API cotag_status cotag_context_create(const cotag_options* options, cotag_context** context,
                                            cotag_error** error);
/* NULL removes the listener, and so does destroying the context. */
COTAG_API void cotag_context_set_log(cotag_context* context, cotag_log_listener listener, void* data);
COTAG_API void cotag_context_set_progress(cotag_context* context, cotag_progress_listener listener, void* data);
/* Adds taggers or selectors that live in this program. The table must outlive all that is made with them. */
COTAG_API cotag_status cotag_context_add_plugin(cotag_context* context, const struct cotag_plugin* plugin,
                                                cotag_error** error);
/* Makes work in this context fail with COTAG_ERROR_CANCELLED, from now until cotag_context_reset. Safe in a
 * signal handler. */
COTAG_API void cotag_context_cancel(cotag_context* context);
COTAG_API void cotag_context_reset(cotag_context* context);
/* 1 between those two, for the caller's own waiting and work. */
COTAG_API int cotag_context_cancelled(const cotag_context* context);
COTAG_API void cotag_context_destroy(cotag_context* context);

/* ---- Commands: all that the command line does ---- */

/* Each command with its options, and the options of a context. */
COTAG_API cotag_status cotag_command_list(cotag_result** result, cotag_error** error);
/* Runs "eval", "info", "suggest" or any other. `result` may be NULL. */
COTAG_API cotag_status cotag_command_run(const cotag_context* context, const char* command,
                                         const cotag_options* options, cotag_result** result,
                                         cotag_error** error);

/* ---- Corpora ---- */

COTAG_API cotag_status cotag_corpus_create(cotag_corpus** corpus, cotag_error** error);
/* Options: "format", "encoding", "column", "word-column", "tiers", "raw", "tokenized", "model" to split raw
 * text as it does, and "layers" for the further ones to keep, which is "all" unless given. */
COTAG_API cotag_status cotag_corpus_read_file(const cotag_context* context, const char* path,
                                              const cotag_options* options, cotag_corpus** corpus,
                                              cotag_error** error);
/* The same for the bytes of a file that is in memory. With "raw", this splits text into sentences and words. */
COTAG_API cotag_status cotag_corpus_read_buffer(const cotag_context* context, const void* bytes, size_t size,
                                                const cotag_options* options, cotag_corpus** corpus,
                                                cotag_error** error);
/* `tags` may be NULL, and so may any tag that is unknown. Spans are IOB2. A usual weight is 1. A failure adds
 * nothing. */
COTAG_API cotag_status cotag_corpus_add_sentence(cotag_corpus* corpus, const char* const* words,
                                                 const char* const* tags, size_t count, double weight,
                                                 cotag_error** error);
/* Many untagged sentences in one call. `words` has `size` bytes: each word, then a NUL. A failure adds
 * nothing. */
COTAG_API cotag_status cotag_corpus_add_packed(cotag_corpus* corpus, const char* words, size_t size,
                                               const uint32_t* sentence_lengths, size_t sentence_count,
                                               cotag_error** error);
/* Sets a layer of a sentence that is there, with one value a word. NULL is an unknown value, and "_" is none. A
 * NULL `layer` is the tags. In a corpus without labels, the first layer that is set is its tags too, unless it
 * is "feats" or "lemma". */
COTAG_API cotag_status cotag_corpus_set_values(cotag_corpus* corpus, size_t sentence, const char* layer,
                                               const char* const* values, size_t count, cotag_error** error);
/* The next sentence starts a document. */
COTAG_API cotag_status cotag_corpus_begin_document(cotag_corpus* corpus, cotag_error** error);
COTAG_API size_t cotag_corpus_sentence_count(const cotag_corpus* corpus);
COTAG_API size_t cotag_corpus_token_count(const cotag_corpus* corpus);
/* Each gives 0 for a sentence that is not there. */
COTAG_API size_t cotag_corpus_sentence_length(const cotag_corpus* corpus, size_t sentence);
COTAG_API double cotag_corpus_sentence_weight(const cotag_corpus* corpus, size_t sentence);
COTAG_API int cotag_corpus_sentence_starts_document(const cotag_corpus* corpus, size_t sentence);
/* By the token's place in the whole corpus; NULL for none. They last until the corpus changes, or a call that
 * would add to it runs out of memory or of tags. They may be arguments of that call. */
COTAG_API const char* cotag_corpus_word(const cotag_corpus* corpus, size_t token);
COTAG_API const char* cotag_corpus_tag(const cotag_corpus* corpus, size_t token);
/* The layers that have a name and any value. Strings last until the corpus changes; NULL for what is not there.
 */
COTAG_API size_t cotag_corpus_layer_count(const cotag_corpus* corpus);
COTAG_API const char* cotag_corpus_layer_name(const cotag_corpus* corpus, size_t layer);
COTAG_API const char* cotag_corpus_value(const cotag_corpus* corpus, size_t layer, size_t token);
/* Whether cotag_loop_suggest or a sheet asks for the token's label, and how it was picked. */
typedef enum cotag_asked { COTAG_ASKED_NO = 0, COTAG_ASKED_CHOSEN = 1, COTAG_ASKED_AT_RANDOM = 2 } cotag_asked;
COTAG_API cotag_asked cotag_corpus_asked(const cotag_corpus* corpus, size_t token);
COTAG_API void cotag_corpus_destroy(cotag_corpus* corpus);

/* ---- Models. They never change, so any number of threads may share one. ---- */

/* With the options of `train` and of `bootstrap`, less "output" and "folds". `summary` may be NULL. */
COTAG_API cotag_status cotag_model_train(const cotag_context* context, const cotag_options* options,
                                         cotag_model** model, cotag_result** summary, cotag_error** error);
COTAG_API cotag_status cotag_model_bootstrap(const cotag_context* context, const cotag_options* options,
                                             cotag_model** model, cotag_result** summary, cotag_error** error);
COTAG_API cotag_status cotag_model_load_file(const cotag_context* context, const char* path,
                                             cotag_model** model, cotag_error** error);
COTAG_API cotag_status cotag_model_load_buffer(const cotag_context* context, const void* bytes, size_t size,
                                               cotag_model** model, cotag_error** error);
/* A failure leaves a file that is already there as it was. */
COTAG_API cotag_status cotag_model_save_file(const cotag_model* model, const char* path, cotag_error** error);
COTAG_API cotag_status cotag_model_save_buffer(const cotag_model* model, cotag_buffer** buffer,
                                               cotag_error** error);
COTAG_API size_t cotag_model_tag_count(const cotag_model* model);
/* NULL for a tag that is not there. */
COTAG_API const char* cotag_model_tag_name(const cotag_model* model, size_t tag);
/* The layers that it gives, such as "upos", "feats" and "lemma"; "tags" for a column that had no name. The tags
 * above are those of the first. A model that starts with lemmas has none, and only annotates. */
COTAG_API size_t cotag_model_layer_count(const cotag_model* model);
COTAG_API const char* cotag_model_layer_name(const cotag_model* model, size_t layer);
/* "tags", "spans", "bundles", "rewrites" or "morphemes". A later release may add kinds. */
COTAG_API const char* cotag_model_layer_kind(const cotag_model* model, size_t layer);
COTAG_API void cotag_model_destroy(cotag_model* model);

/* ---- Taggers: a model at work. Keep one for each thread: it gets faster as it meets words. ---- */

/* Options: "use", "confidence", "nbest", "keep-tags". */
COTAG_API cotag_status cotag_tagger_create(const cotag_context* context, const cotag_model* model,
                                           const cotag_options* options, cotag_tagger** tagger,
                                           cotag_error** error);
/* Tags one sentence. Stores `count` names in `tags`; they last as long as the tagger or its model. */
COTAG_API cotag_status cotag_tagger_tag_words(cotag_tagger* tagger, const char* const* words, size_t count,
                                              const char** tags, cotag_error** error);
COTAG_API cotag_status cotag_tagger_tag_corpus(cotag_tagger* tagger, const cotag_corpus* corpus,
                                               cotag_tagging** tagging, cotag_error** error);
COTAG_API void cotag_tagger_destroy(cotag_tagger* tagger);

/* Arrays have one item for each token of the corpus, and last as long as the tagging. */
COTAG_API size_t cotag_tagging_token_count(const cotag_tagging* tagging);
/* Numbers for cotag_model_tag_name. */
COTAG_API const uint16_t* cotag_tagging_tags(const cotag_tagging* tagging);
/* NULL without "confidence". */
COTAG_API const float* cotag_tagging_confidences(const cotag_tagging* tagging);
/* The tags of each sentence's sequence of this rank, 0 being the best; NULL from rank "nbest" on. */
COTAG_API const uint16_t* cotag_tagging_nbest_tags(const cotag_tagging* tagging, size_t rank);
/* Its log probability; minus infinity when the sentence has no sequence of this rank. */
COTAG_API double cotag_tagging_nbest_score(const cotag_tagging* tagging, size_t sentence, size_t rank);
COTAG_API void cotag_tagging_destroy(cotag_tagging* tagging);

/* ---- Annotations: the words of a text, with every layer ---- */

/* Splits raw text into sentences and words as the model does. A line is a paragraph, and an empty one ends a
 * document. */
COTAG_API cotag_status cotag_tagger_annotate_text(cotag_tagger* tagger, const char* text, size_t size,
                                                  cotag_annotation** annotation, cotag_error** error);
/* The same on the words of a corpus, as they are. */
COTAG_API cotag_status cotag_tagger_annotate_corpus(cotag_tagger* tagger, const cotag_corpus* corpus,
                                                    cotag_annotation** annotation, cotag_error** error);
/* Words are counted through the whole text. Each of these gives 0 or NULL for what is not there. */
COTAG_API size_t cotag_annotation_sentence_count(const cotag_annotation* annotation);
COTAG_API size_t cotag_annotation_sentence_length(const cotag_annotation* annotation, size_t sentence);
COTAG_API const char* cotag_annotation_word(const cotag_annotation* annotation, size_t word);
/* Where the word's written token lies in the text, in bytes. The words of one token, as "de" and "le" are of
 * "du", have the same. Both are 0 for a corpus. */
COTAG_API size_t cotag_annotation_token_begin(const cotag_annotation* annotation, size_t word);
COTAG_API size_t cotag_annotation_token_end(const cotag_annotation* annotation, size_t word);
/* `layer` is a number for cotag_model_layer_name. A word without features has "_". */
COTAG_API const char* cotag_annotation_value(const cotag_annotation* annotation, size_t layer, size_t word);
/* NaN without "confidence". */
COTAG_API double cotag_annotation_confidence(const cotag_annotation* annotation, size_t layer, size_t word);
/* The same as whole columns, for languages in which each call costs. They last as long as the annotation, and
 * may be NULL when it has no word. */
COTAG_API size_t cotag_annotation_word_count(const cotag_annotation* annotation);
/* The first word of each sentence, and then the number of words. */
COTAG_API const uint32_t* cotag_annotation_sentence_starts(const cotag_annotation* annotation);
/* Two for each word: where its token begins and ends. NULL for a corpus. */
COTAG_API const uint32_t* cotag_annotation_token_offsets(const cotag_annotation* annotation);
/* A small number for each word, the same for the same string. So each string need be fetched only once. */
COTAG_API const uint32_t* cotag_annotation_word_ids(const cotag_annotation* annotation);
COTAG_API const uint32_t* cotag_annotation_value_ids(const cotag_annotation* annotation, size_t layer);
/* NULL without "confidence". */
COTAG_API const float* cotag_annotation_confidences(const cotag_annotation* annotation, size_t layer);
/* The spans of all layers that have spans, layer by layer in the order of the text. */
COTAG_API size_t cotag_annotation_span_count(const cotag_annotation* annotation);
COTAG_API size_t cotag_annotation_span_layer(const cotag_annotation* annotation, size_t span);
/* Such as "PER". */
COTAG_API const char* cotag_annotation_span_type(const cotag_annotation* annotation, size_t span);
COTAG_API size_t cotag_annotation_span_first_word(const cotag_annotation* annotation, size_t span);
COTAG_API size_t cotag_annotation_span_word_count(const cotag_annotation* annotation, size_t span);
/* Where it lies in the text, in bytes. Both are 0 for a corpus. */
COTAG_API size_t cotag_annotation_span_begin(const cotag_annotation* annotation, size_t span);
COTAG_API size_t cotag_annotation_span_end(const cotag_annotation* annotation, size_t span);
/* That of its least sure word. NaN without "confidence". */
COTAG_API double cotag_annotation_span_confidence(const cotag_annotation* annotation, size_t span);
COTAG_API void cotag_annotation_destroy(cotag_annotation* annotation);

/* ---- The loop, a round at a time ---- */

/* With the options of cotag_model_bootstrap. Trains each tagger on its seed. Stepping to the end gives the same
 * model, byte for byte. */
COTAG_API cotag_status cotag_loop_create(const cotag_context* context, const cotag_options* options,
                                         cotag_loop** loop, cotag_error** error);
/* Runs a round and stores its line of the journal, or NULL when the run has ended. After a cancel the loop
 * stands at its last finished round, and can go on. */
COTAG_API cotag_status cotag_loop_step(cotag_loop* loop, cotag_result** round, cotag_error** error);
/* Each learns all again as if the seed, or the pool, had had these sentences too. The rounds go on from where
 * they were, and what they have taught stays. A "run-dir" keeps what is added, for "resume". A failure adds
 * nothing. */
COTAG_API cotag_status cotag_loop_add_labels(cotag_loop* loop, const cotag_corpus* labels, cotag_error** error);
COTAG_API cotag_status cotag_loop_add_text(cotag_loop* loop, const cotag_corpus* text, cotag_error** error);
/* The sentences of the pool to label next. Fill them in with cotag_corpus_set_values, and add them as labels.
 * Options, as in `suggest`: "budget", which is needed, "unit", "random-share", "select", "random-seed". */
COTAG_API cotag_status cotag_loop_suggest(const cotag_loop* loop, const cotag_options* options,
                                          cotag_corpus** questions, cotag_error** error);
/* The last finished round; round 0 is the training on the seed. */
COTAG_API cotag_status cotag_loop_last_round(const cotag_loop* loop, cotag_round** round, cotag_error** error);
/* The model and the summary as of the last finished round. With "run-dir", taking the model of a run that has
 * not ended also tags "dev" and a sample of the pool, for the folder's report. A cancel cuts that short, and
 * the model is still given. */
COTAG_API cotag_status cotag_loop_model(const cotag_loop* loop, cotag_model** model, cotag_error** error);
COTAG_API cotag_status cotag_loop_summary(const cotag_loop* loop, cotag_result** summary, cotag_error** error);
COTAG_API void cotag_loop_destroy(cotag_loop* loop);

COTAG_API uint32_t cotag_round_number(const cotag_round* round);
/* The names of taggers. Several teachers have + between them, and round 0 has none. */
COTAG_API const char* cotag_round_student(const cotag_round* round);
COTAG_API const char* cotag_round_teacher(const cotag_round* round);
/* In sentences: those that were drawn, those of them that were kept, and all that the student has afterwards.
 */
COTAG_API size_t cotag_round_cache_count(const cotag_round* round);
COTAG_API size_t cotag_round_selected_count(const cotag_round* round);
COTAG_API size_t cotag_round_labelled_count(const cotag_round* round);
/* The sentences that were kept, with the teacher's tags. None for a round from before a "resume". */
COTAG_API cotag_status cotag_round_selected(const cotag_round* round, cotag_corpus** sentences,
                                            cotag_error** error);
COTAG_API int cotag_round_rolled_back(const cotag_round* round);
/* In percent, or NaN: with the teacher; on "dev" afterwards; and on "dev" before the gate. */
COTAG_API double cotag_round_agreement(const cotag_round* round);
COTAG_API double cotag_round_dev_score(const cotag_round* round);
COTAG_API double cotag_round_dev_score_tried(const cotag_round* round);
COTAG_API void cotag_round_destroy(cotag_round* round);

/* ---- Counts of word contexts: all that word vectors need of a pool. They never change. ---- */

/* Options: "pool", "format", "encoding", "column", "raw", "tokenized", and "seed" to split raw text as it is
 * split. Without a pool the counts are empty. */
COTAG_API cotag_status cotag_counts_create(const cotag_context* context, const cotag_options* options,
                                           cotag_counts** counts, cotag_error** error);
/* The parts of a text, merged in any order, give exactly the counts of the whole. */
COTAG_API cotag_status cotag_counts_merge(const cotag_context* context, const cotag_counts* first,
                                          const cotag_counts* second, cotag_counts** merged,
                                          cotag_error** error);
COTAG_API cotag_status cotag_counts_load_file(const cotag_context* context, const char* path,
                                              cotag_counts** counts, cotag_error** error);
COTAG_API cotag_status cotag_counts_load_buffer(const cotag_context* context, const void* bytes, size_t size,
                                                cotag_counts** counts, cotag_error** error);
/* The file is for the option "counts" of `train` and `bootstrap`. */
COTAG_API cotag_status cotag_counts_save_file(const cotag_counts* counts, const char* path,
                                              cotag_error** error);
COTAG_API cotag_status cotag_counts_save_buffer(const cotag_counts* counts, cotag_buffer** buffer,
                                                cotag_error** error);
COTAG_API uint64_t cotag_counts_token_count(const cotag_counts* counts);
COTAG_API void cotag_counts_destroy(cotag_counts* counts);

/* ---- Labelling: a project of answers, for any front end. Any number of threads may share one. ---- */

/* With the options of `label`. Makes the project, or opens it and adds the files that are new to it. Until it
 * is destroyed, opening the same project again fails, in any process. */
COTAG_API cotag_status cotag_labelling_open(const cotag_context* context, const cotag_options* options,
                                            cotag_labelling** labelling, cotag_error** error);
/* `request` is "status", "next", "answer" or another that docs/programming/label-api.md lists. `arguments` is
 * a JSON object, or NULL for none. No request waits for a training, and a change is on the disk when the call
 * returns. */
COTAG_API cotag_status cotag_labelling_request(cotag_labelling* labelling, const char* request,
                                               const char* arguments, cotag_result** reply,
                                               cotag_error** error);
/* Does the most urgent piece of learning from the answers, and stores 1 in `worked`; or 0 when there is none.
 * A front end calls it again and again, on a thread of its own or between questions. */
COTAG_API cotag_status cotag_labelling_learn(cotag_labelling* labelling, int* worked, cotag_error** error);
/* The bytes of a file. Options: "what", which is "model", "labels" or "pool", and for the last two "to". The
 * model and the tagged pool take a training, as `bootstrap` does it. */
COTAG_API cotag_status cotag_labelling_export(cotag_labelling* labelling, const cotag_options* options,
                                              cotag_buffer** buffer, cotag_error** error);
COTAG_API void cotag_labelling_destroy(cotag_labelling* labelling);

#ifdef __cplusplus
}
#endif

#endif
