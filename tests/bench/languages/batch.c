/* usage: batch MODEL TEXT TAG. Annotates the text three times with a new tagger, and prints the seconds of
 * each, the number of words, and how many of them have the tag in the first layer. */
#include <cotag/cotag.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static char text[1 << 26];

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int count, char** given) {
  FILE* file = count == 4 ? fopen(given[2], "rb") : NULL;
  if (!file) return 2;
  const size_t size = fread(text, 1, sizeof text, file);
  fclose(file);
  cotag_options* options;
  cotag_context* context;
  if (cotag_options_create(&options, NULL) || cotag_options_add(options, "threads", "1", NULL) ||
      cotag_context_create(options, &context, NULL))
    return 1;
  for (int run = 0; run < 3; ++run) {
    cotag_model* model;
    cotag_tagger* tagger;
    cotag_annotation* annotation;
    if (cotag_model_load_file(context, given[1], &model, NULL)) return 1;
    const double start = now();
    if (cotag_tagger_create(context, model, NULL, &tagger, NULL) ||
        cotag_tagger_annotate_text(tagger, text, size, &annotation, NULL))
      return 1;
    const double seconds = now() - start;
    const size_t words = cotag_annotation_word_count(annotation);
    size_t tagged = 0;
    for (size_t word = 0; word < words; ++word)
      tagged += strcmp(cotag_annotation_value(annotation, 0, word), given[3]) == 0;
    printf("%f %zu %zu\n", seconds, words, tagged);
    cotag_annotation_destroy(annotation);
    cotag_tagger_destroy(tagger);
    cotag_model_destroy(model);
  }
  return 0;
}
