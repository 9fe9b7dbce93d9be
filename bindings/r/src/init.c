/* The functions that R may call. */
#include <R_ext/Rdynload.h>

#include "glue.h"

#define CALL(name, count) \
  { #name, (DL_FUNC)(void (*)(void))(name), count }

static const R_CallMethodDef calls[] = {
    CALL(release, 1),      CALL(is_alive, 1),         CALL(new_options, 2),    CALL(new_context, 1),
    CALL(new_tagger, 3),   CALL(model_from_bytes, 2), CALL(model_bytes, 1),    CALL(model_save, 2),
    CALL(model_layers, 1), CALL(result_json, 1),      CALL(last_round, 1),     CALL(new_corpus, 2),
    CALL(set_values, 3),   CALL(corpus_columns, 1),   CALL(job_start, 3),      CALL(job_wait, 1),
    CALL(job_stop, 1),     CALL(job_output, 1),       CALL(annotate_texts, 4), CALL(annotate_corpus, 4),
    {NULL, NULL, 0}};

void R_init_cotag(DllInfo* library) {
  R_registerRoutines(library, NULL, calls, NULL, NULL);
  R_useDynamicSymbols(library, FALSE);
}
