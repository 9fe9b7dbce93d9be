/* A tagger in plain C. It gives a word the tag that it had most often, and a new word the tag of the longest
 * ending that it knows. */
#include <cotag/plugin.h>
#include <stdlib.h>

/* Words and endings are known by their hashes. */
typedef struct {
  uint64_t key;
  cotag_tag_id tag;
  float weight; /* while training */
} Entry;

typedef struct {
  size_t longest; /* ending, in bytes */
  size_t count;
  Entry entries[]; /* in the order of their keys */
} Model;

static int fail(const cotag_host* host, const char* message) {
  host->fail(host, message);
  return 1;
}

static Model* new_model(const cotag_setup* setup, size_t capacity) {
  Model* model = calloc(1, sizeof *model + capacity * sizeof(Entry));
  if (model != NULL) model->longest = (size_t)setup->numbers[0];
  return model;
}

/* Level 0 is the whole word; then come its endings, from the longest to the empty one. */
static uint64_t key_of(const Model* model, const cotag_sentences* text, uint32_t token, size_t level) {
  const uint32_t* offsets = text->words.offsets + text->word_ids[token];
  const char* end = text->words.bytes + offsets[1] - 1;
  size_t length = offsets[1] - offsets[0] - 1;
  if (level > 0 && length > model->longest + 1 - level) length = model->longest + 1 - level;
  uint64_t hash = 0xCBF29CE484222325U + level;
  for (const char* at = end - length; at < end; ++at) hash = (hash ^ (unsigned char)*at) * 0x100000001B3U;
  return hash;
}

static int by_key(const void* first, const void* second) {
  const Entry *one = first, *other = second;
  return (one->key > other->key) - (one->key < other->key);
}

/* A full order, so that weights are added up in the same order with any qsort. */
static int by_everything(const void* first, const void* second) {
  const Entry *one = first, *other = second;
  if (one->key != other->key) return by_key(one, other);
  if (one->tag != other->tag) return one->tag - other->tag;
  return (one->weight > other->weight) - (one->weight < other->weight);
}

/* Leaves one entry a key, with its heaviest tag. */
static void keep_best(Model* model) {
  Entry* entries = model->entries;
  size_t kept = 0;
  qsort(entries, model->count, sizeof *entries, by_everything);
  for (size_t at = 0; at < model->count;) {
    Entry sum = entries[at++];
    while (at < model->count && entries[at].key == sum.key && entries[at].tag == sum.tag)
      sum.weight += entries[at++].weight;
    if (kept == 0 || entries[kept - 1].key != sum.key) entries[kept++] = sum;
    if (sum.weight > entries[kept - 1].weight) entries[kept - 1] = sum;
  }
  model->count = kept;
}

static int train(const cotag_host* host, const cotag_setup* setup, const cotag_training* training, void** out) {
  const cotag_sentences* text = training->labelled;
  const size_t levels = (size_t)setup->numbers[0] + 2;
  Model* model = new_model(setup, levels * text->sentence_starts[text->sentence_count]);
  if (model == NULL) return fail(host, "out of memory");
  for (uint32_t sentence = 0, token = 0; sentence < text->sentence_count; ++sentence) {
    if (host->cancelled(host)) {
      free(model);
      return 1;
    }
    for (; token < text->sentence_starts[sentence + 1]; ++token) {
      for (size_t level = 0; level < levels; ++level)
        model->entries[model->count++] =
            (Entry){key_of(model, text, token, level), text->tags[token], text->weights[sentence]};
    }
  }
  keep_best(model);
  *out = model;
  return 0;
}

static int tag(const cotag_host* host, const void* untyped, const cotag_batch* batch, cotag_tag_id* tags) {
  const Model* model = untyped;
  const cotag_sentences* text = batch->sentences;
  for (uint32_t token = 0; token < text->sentence_starts[text->sentence_count]; ++token) {
    const Entry* found = NULL;
    for (size_t level = 0; found == NULL && level < model->longest + 2; ++level) {
      const Entry wanted = {.key = key_of(model, text, token, level)};
      found = bsearch(&wanted, model->entries, model->count, sizeof wanted, by_key);
    }
    tags[token] = found != NULL ? found->tag : 0;
  }
  return host->cancelled(host);
}

/* The payload is the count, then each key and tag: all 8 bytes long and little-endian, on any machine. */
static int put(const cotag_sink* sink, uint64_t value) {
  unsigned char bytes[8];
  for (size_t at = 0; at < 8; ++at) bytes[at] = (unsigned char)(value >> 8 * at);
  return sink->write(sink, bytes, 8);
}

static uint64_t get(const unsigned char* bytes, size_t index) {
  uint64_t value = 0;
  for (size_t at = 0; at < 8; ++at) value |= (uint64_t)bytes[8 * index + at] << 8 * at;
  return value;
}

static int save(const cotag_host* host, const void* untyped, const cotag_sink* sink) {
  const Model* model = untyped;
  int failed = put(sink, model->count);
  for (size_t at = 0; !failed && at < model->count; ++at)
    failed = put(sink, model->entries[at].key) || put(sink, model->entries[at].tag);
  return failed ? fail(host, "cannot write the model") : 0;
}

static int load(const cotag_host* host, const cotag_setup* setup, const void* bytes, size_t size,
                uint32_t version, void** out) {
  if (version != 1 || size % 16 != 8 || get(bytes, 0) != size / 16)
    return fail(host, "the payload is not whole");
  Model* model = new_model(setup, size / 16);
  if (model == NULL) return fail(host, "out of memory");
  for (; model->count < size / 16; ++model->count) {
    const uint64_t tag_id = get(bytes, 2 * model->count + 2);
    if (tag_id >= setup->tagset->names.count) {
      free(model);
      return fail(host, "a tag is not in the tagset");
    }
    model->entries[model->count] = (Entry){get(bytes, 2 * model->count + 1), (cotag_tag_id)tag_id, 0};
  }
  *out = model;
  return 0;
}

static const cotag_option options[] = {
    {"longest", COTAG_OPTION_INTEGER, "3", "the longest ending to learn, in bytes", 0, 16, NULL}};
static const cotag_tagger_table table = {sizeof table, 1, train, tag, save, load, free};
static const cotag_descriptor descriptor = {.size = sizeof descriptor,
                                            .kind = COTAG_KIND_TAGGER,
                                            .name = "suffix",
                                            .summary = "the commonest tag of a word, or else of its ending",
                                            .table = &table,
                                            .option_count = 1,
                                            .options = options};

const cotag_plugin* cotag_plugin_entry(void) {
  static const cotag_descriptor* const all[] = {&descriptor};
  static const cotag_plugin plugin = {sizeof plugin, COTAG_PLUGIN_ABI, 1, all};
  return &plugin;
}
