/* The extension for a tagger of morphemes and glosses. The rules at the top of plugin.h hold here too.
 *
 * A word's analysis is no tag of a closed set, so these functions take and give text. The host calls them in
 * place of `train` and `tag` when the tagset is the one tag COTAG_ANALYSED_TAG. A labelled word has that tag if
 * it may be learned from.
 */
#ifndef COTAG_MORPHEMES_H
#define COTAG_MORPHEMES_H

#include <cotag/plugin.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define COTAG_EXTENSION_MORPHEMES "morphemes/1"
#define COTAG_ANALYSED_TAG "<analysed>"

/* The lines under a word, by the Leipzig rules. None is NULL, and one that is unknown is empty. An item of the
 * gloss that is unknown is "***", and one that is guessed starts with "?". */
typedef struct cotag_analysis {
  const char* morphemes;  /* "esyu-bi-ł" */
  const char* gloss;      /* "sister-PL-CONT.ESS" */
  const char* categories; /* "n-num-case" */
} cotag_analysis;

/* What is known of some cotag_sentences beside their words. */
typedef struct cotag_interlinear {
  size_t size;
  const cotag_analysis* analyses;  /* one a token */
  const char* const* translations; /* one a sentence; empty where there is none */
} cotag_interlinear;

/* Takes a tagger's answers, from one thread. It copies what it gets. */
typedef struct cotag_analysis_sink cotag_analysis_sink;
struct cotag_analysis_sink {
  size_t size;
  void* state;
  /* One analysis of a token. `stem` is the number of morphemes before its stem. */
  int (*analysis)(const cotag_analysis_sink* sink, uint32_t token, const cotag_analysis* analysis,
                  uint32_t stem, float probability);
  /* One morpheme, and the labelled words that have it. An affix has its separator on its stem's side, as in
   * "-bi". `allomorphs` are its spellings in words, with spaces between them. */
  int (*morpheme)(const cotag_analysis_sink* sink, const cotag_analysis* morpheme, const char* allomorphs,
                  uint32_t count);
};

typedef struct cotag_morphemes_table {
  size_t size;
  /* As the tagger's `train`. Each of the three is NULL when its sentences in `training` are. A sentence of the
   * lexicon is one spelling of a morpheme, and its analysis is the morpheme as the sink takes it. */
  int (*train)(const cotag_host* host, const cotag_setup* setup, const cotag_training* training,
               const cotag_interlinear* labelled, const cotag_interlinear* pool,
               const cotag_interlinear* lexicon, void** model);
  /* Gives each token's analyses in turn, its choice first, and up to `n` of them. They keep what is `given` of
   * it. A token that gets none, such as a comma, has no analysis. */
  int (*analyse)(const cotag_host* host, const void* model, const cotag_batch* batch,
                 const cotag_interlinear* given, uint32_t n, const cotag_analysis_sink* sink);
  /* Gives each morpheme that the model knows. */
  int (*list)(const cotag_host* host, const void* model, const cotag_analysis_sink* sink);
} cotag_morphemes_table;

#ifdef __cplusplus
}
#endif

#endif
