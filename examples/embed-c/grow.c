/* Drives the loop a round at a time, and stops it once the score on dev has stopped rising.
 *
 *   cc -std=c99 grow.c $(pkg-config --cflags --libs cotag) -o grow
 *   ./grow seed.tsv pool.txt dev.tsv my.cotag The ferry left .
 */
#include <cotag/cotag.h>
#include <stdio.h>
#include <stdlib.h>

enum { PATIENCE = 3 };

/* Each function below returns non-zero when it has stored an error. */

static int start(const cotag_context* context, char** paths, cotag_loop** loop, cotag_error** error) {
  const char* settings[][2] = {{"seed", paths[0]}, {"pool", paths[1]},   {"dev", paths[2]}, {"method", "co"},
                               {"tagger", "hmm"},  {"tagger", "maxent"}, {"cache", "50"},   {"rounds", "1000"}};
  cotag_options* options;
  int failed = cotag_options_create(&options, error);
  for (size_t at = 0; !failed && at < sizeof settings / sizeof *settings; ++at)
    failed = cotag_options_add(options, settings[at][0], settings[at][1], error);
  failed = failed || cotag_loop_create(context, options, loop, error);
  cotag_options_destroy(options);
  return failed;
}

static int grow(cotag_loop* loop, cotag_error** error) {
  double best = -1;
  for (int idle = 0; idle < PATIENCE;) {
    cotag_result* round;
    if (cotag_loop_step(loop, &round, error)) return 1;
    if (round == NULL) return 0; /* the pool is used up */
    const double score = cotag_result_number(round, "/dev");
    printf("round %.0f: %s scores %.2f\n", cotag_result_number(round, "/round"),
           cotag_result_string(round, "/student"), score);
    cotag_result_destroy(round);
    idle = score > best ? 0 : idle + 1;
    if (score > best) best = score;
  }
  printf("stopped: no gain in %d rounds\n", PATIENCE);
  return 0;
}

static int show(cotag_tagger* tagger, const char* const* words, size_t count, cotag_error** error) {
  const char* tags[count + 1];
  if (cotag_tagger_tag_words(tagger, words, count, tags, error)) return 1;
  for (size_t at = 0; at < count; ++at) printf("%s\t%s\n", words[at], tags[at]);
  return 0;
}

int main(int argc, char** argv) {
  if (argc < 5) {
    fprintf(stderr, "usage: %s SEED POOL DEV MODEL [WORD...]\n", argv[0]);
    return 2;
  }
  cotag_error* error = NULL;
  cotag_context* context = NULL;
  cotag_loop* loop = NULL;
  cotag_model* model = NULL;
  cotag_tagger* tagger = NULL;
  const int failed = cotag_context_create(NULL, &context, &error) || start(context, argv + 1, &loop, &error) ||
                     grow(loop, &error) || cotag_loop_model(loop, &model, &error) ||
                     cotag_model_save_file(model, argv[4], &error) ||
                     cotag_tagger_create(context, model, NULL, &tagger, &error) ||
                     show(tagger, (const char* const*)argv + 5, (size_t)argc - 5, &error);
  if (failed) fprintf(stderr, "%s\n", cotag_error_message(error));
  cotag_tagger_destroy(tagger);
  cotag_model_destroy(model);
  cotag_loop_destroy(loop);
  cotag_context_destroy(context);
  cotag_error_destroy(error);
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
