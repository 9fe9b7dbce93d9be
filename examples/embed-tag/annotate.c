/* Prints each word of a text with every layer of a model. It needs only libcotag-tag.
 *
 *   annotate MODEL TEXT
 */
#include <cotag/cotag.h>
#include <stdio.h>
#include <string.h>

static void print_words(const cotag_model* model, const cotag_annotation* annotation) {
  size_t word = 0;
  for (size_t sentence = 0; sentence < cotag_annotation_sentence_count(annotation); ++sentence) {
    for (const size_t end = word + cotag_annotation_sentence_length(annotation, sentence); word < end; ++word) {
      printf("%s", cotag_annotation_word(annotation, word));
      for (size_t layer = 0; layer < cotag_model_layer_count(model); ++layer)
        printf("\t%s=%s", cotag_model_layer_name(model, layer),
               cotag_annotation_value(annotation, layer, word));
      printf("\n");
    }
    printf("\n");
  }
}

int main(int count, char** arguments) {
  if (count != 3) {
    fprintf(stderr, "usage: annotate MODEL TEXT\n");
    return 2;
  }
  cotag_error* error = NULL;
  cotag_context* context = NULL;
  cotag_model* model = NULL;
  cotag_tagger* tagger = NULL;
  cotag_annotation* annotation = NULL;
  const int failed =
      cotag_context_create(NULL, &context, &error) ||
      cotag_model_load_file(context, arguments[1], &model, &error) ||
      cotag_tagger_create(context, model, NULL, &tagger, &error) ||
      cotag_tagger_annotate_text(tagger, arguments[2], strlen(arguments[2]), &annotation, &error);
  if (failed) {
    fprintf(stderr, "%s\n", cotag_error_message(error));
  } else {
    print_words(model, annotation);
  }
  cotag_annotation_destroy(annotation);
  cotag_tagger_destroy(tagger);
  cotag_model_destroy(model);
  cotag_context_destroy(context);
  cotag_error_destroy(error);
  return failed;
}
