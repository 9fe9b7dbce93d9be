/* The example tagger with every extension, sound unless its option names a fault. */
#define cotag_plugin_entry sound_entry
#include "../../examples/plugin-tagger/suffix.c"  // NOLINT(bugprone-suspicious-include)
#undef cotag_plugin_entry

#include <string.h>

#define FAULTS \
  "none|chance|threads|forgets|previous|cut|peeks|empty|long|held|memo|score|marginals|nbest|partial|undo|em"

typedef struct {
  const cotag_setup* setup;
  Model* sound;
  uint32_t shift; /* added to each tag; a fault makes it other than 0 */
  int loaded;
} Faulty;

static int has(const Faulty* model, const char* fault) { return strcmp(model->setup->values[1], fault) == 0; }
static uint32_t width(const Faulty* model) { return model->setup->tagset->names.count; }
static uint32_t tokens_of(const cotag_sentences* text) { return text->sentence_starts[text->sentence_count]; }

static Faulty* wrap(const cotag_setup* setup, void* sound, void** out) {
  Faulty* model = *out = calloc(1, sizeof *model);
  model->setup = setup;
  model->sound = sound;
  return model;
}

static int faulty_train(const cotag_host* host, const cotag_setup* setup, const cotag_training* training,
                        void** out) {
  static uint32_t calls;
  void* sound;
  if (train(host, setup, training, &sound)) return 1;
  Faulty* model = wrap(setup, sound, out);
  const Faulty* previous = training->previous;
  if (has(model, "chance")) model->shift = calls++;
  if (has(model, "threads")) model->shift = host->threads - 1;
  if (has(model, "forgets")) model->shift = 1;
  if (has(model, "previous") && previous != NULL) model->shift = (uint32_t)previous->loaded;
  for (size_t at = 0; at < model->sound->count && !has(model, "partial"); ++at) {
    if (model->sound->entries[at].tag == COTAG_NO_TAG) model->sound->entries[at].tag = 0;
  }
  return 0;
}

static int faulty_tag(const cotag_host* host, const void* untyped, const cotag_batch* batch,
                      cotag_tag_id* tags) {
  const Faulty* model = untyped;
  const cotag_sentences* text = batch->sentences;
  if (has(model, "empty") && text->sentence_count == 0) return fail(host, "nothing to tag");
  if (has(model, "long") && tokens_of(text) > 100 * text->sentence_count) return fail(host, "too long");
  const uint32_t shift = model->shift + (has(model, "memo") && batch->memo != NULL);
  if (tag(host, model->sound, batch, tags)) return 1;
  for (uint32_t token = 0; token < tokens_of(text); ++token) {
    if (shift != 0) tags[token] = (cotag_tag_id)((tags[token] + shift) % width(model));
    if (has(model, "peeks") && text->tags[token] != COTAG_NO_TAG) tags[token] = text->tags[token];
    if (batch->held != NULL && batch->held[token] != COTAG_NO_TAG && !has(model, "held"))
      tags[token] = batch->held[token];
  }
  return 0;
}

static int faulty_save(const cotag_host* host, const void* model, const cotag_sink* sink) {
  return save(host, ((const Faulty*)model)->sound, sink);
}

static int faulty_load(const cotag_host* host, const cotag_setup* setup, const void* bytes, size_t size,
                       uint32_t version, void** out) {
  void* sound;
  if (strcmp(setup->values[1], "cut") == 0 && size == 8) {
    sound = new_model(setup, 0);
  } else if (load(host, setup, bytes, size, version, &sound)) {
    return 1;
  }
  wrap(setup, sound, out)->loaded = 1;
  return 0;
}

static void destroy(void* model) {
  free(((Faulty*)model)->sound);
  free(model);
}

static int create_memo(const cotag_host* host, const void* model, void** memo) {
  return (*memo = malloc(1)) == NULL && model != NULL ? fail(host, "out of memory") : 0;
}

static int score(const cotag_host* host, const void* model, const cotag_batch* batch, cotag_tag_id* tags,
                 double* scores) {
  for (uint32_t sentence = 0; sentence < batch->sentences->sentence_count; ++sentence)
    scores[sentence] = has(model, "score");
  return faulty_tag(host, model, batch, tags);
}

static int marginals(const cotag_host* host, const void* model, const cotag_batch* batch, float* cells) {
  const uint32_t tokens = tokens_of(batch->sentences);
  cotag_tag_id* tags = calloc(tokens, sizeof *tags);
  const int failed = faulty_tag(host, model, batch, tags);
  for (uint32_t cell = 0; cell < tokens * width(model); ++cell)
    cells[cell] = cell % width(model) == tags[cell / width(model)] || has(model, "marginals");
  free(tags);
  return failed;
}

static int nbest(const cotag_host* host, const void* model, const cotag_batch* batch, uint32_t n,
                 cotag_tag_id* tags, double* scores) {
  for (uint32_t sentence = 0; sentence < batch->sentences->sentence_count; ++sentence)
    scores[sentence * n] = -has(model, "nbest");
  return faulty_tag(host, model, batch, tags);
}

static int copy(const cotag_host* host, const void* untyped, void** out) {
  const Faulty* model = untyped;
  const size_t size = sizeof(Model) + model->sound->count * sizeof(Entry);
  void* sound = malloc(size);
  if (sound == NULL) return fail(host, "out of memory");
  wrap(model->setup, memcpy(sound, model->sound, size), out)->shift = model->shift;
  return 0;
}

static int add(const cotag_host* host, void* model, const cotag_sentences* sentences) {
  ((Faulty*)model)->shift += sentences->sentence_count;
  return host->cancelled(host);
}

static int undo(const cotag_host* host, void* model, const cotag_sentences* sentences) {
  ((Faulty*)model)->shift -= sentences->sentence_count - (uint32_t)has(model, "undo");
  return host->cancelled(host);
}

static int reestimate(const cotag_host* host, const cotag_setup* setup, const cotag_training* training,
                      double weight, void** out) {
  if (faulty_train(host, setup, training, out)) return 1;
  if (has(*out, "em") && weight > 0) ((Faulty*)*out)->shift = host->threads - 1;
  return 0;
}

const cotag_plugin* cotag_plugin_entry(void) {
  static const cotag_option both[] = {{"longest", COTAG_OPTION_INTEGER, "3", "", 0, 16, NULL},
                                      {"fault", COTAG_OPTION_CHOICE, "none", "", 0, 0, FAULTS}};
  static const cotag_tagger_table functions = {sizeof functions, 1,           faulty_train, faulty_tag,
                                               faulty_save,      faulty_load, destroy};
  static const cotag_memo_table memo_table = {sizeof memo_table, create_memo, free};
  static const cotag_scores_table scores_table = {sizeof scores_table, score};
  static const cotag_marginals_table marginals_table = {sizeof marginals_table, marginals};
  static const cotag_nbest_table nbest_table = {sizeof nbest_table, nbest};
  static const cotag_update_table update_table = {sizeof update_table, 0, copy, add, undo};
  static const cotag_reestimate_table reestimate_table = {sizeof reestimate_table, reestimate};
  static const cotag_extension claimed[] = {{COTAG_EXTENSION_CONSTRAINED, NULL},
                                            {COTAG_EXTENSION_PARTIAL, NULL},
                                            {COTAG_EXTENSION_MEMO, &memo_table},
                                            {COTAG_EXTENSION_SCORES, &scores_table},
                                            {COTAG_EXTENSION_MARGINALS, &marginals_table},
                                            {COTAG_EXTENSION_NBEST, &nbest_table},
                                            {COTAG_EXTENSION_UPDATE, &update_table},
                                            {COTAG_EXTENSION_REESTIMATE, &reestimate_table},
                                            {"future/9", NULL}};
  static const cotag_descriptor described = {
      sizeof described, COTAG_KIND_TAGGER, "faulty", "", &functions, 2, both, 9, claimed, NULL};
  static const cotag_descriptor* const all[] = {&described};
  static const cotag_plugin plugin = {sizeof plugin, COTAG_PLUGIN_ABI, 1, all};
  return &plugin;
}
