/* What the files of the package share. R's errors jump, so each object of the library is in R's care at once.
 */
#ifndef COTAG_R_GLUE_H
#define COTAG_R_GLUE_H

#define R_NO_REMAP
#include <Rinternals.h>

#include "engine/cotag.h"

typedef enum { CONTEXT, OPTIONS, CORPUS, MODEL, TAGGER, ANNOTATION, LOOP, RESULT, BUFFER, ERROR } kind;

/* handles.c. A handle destroys its object when it is released or collected. */
SEXP new_handle(kind of, void* object);
void* object_of(SEXP handle, kind of);
SEXP release(SEXP handle);
SEXP is_alive(SEXP handle);
/* Signals the error as a condition, unless it is NULL. */
void check(cotag_error* error);
/* NA for NULL. */
SEXP utf8(const char* text);
const char* string_at(SEXP strings, R_xlen_t at);
/* Stores a value in a list, and gives it back. */
SEXP put(SEXP list, int at, SEXP value);

/* objects.c */
SEXP new_options(SEXP keys, SEXP values);
SEXP new_context(SEXP options);
SEXP new_tagger(SEXP context, SEXP model, SEXP options);
SEXP model_from_bytes(SEXP context, SEXP bytes);
SEXP model_bytes(SEXP model);
SEXP model_save(SEXP model, SEXP path);
SEXP model_layers(SEXP model);
SEXP result_json(SEXP result);
SEXP last_round(SEXP loop);

/* corpus.c */
SEXP new_corpus(SEXP words, SEXP lengths);
SEXP set_values(SEXP corpus, SEXP layer, SEXP values);
SEXP corpus_columns(SEXP corpus);

/* job.c */
SEXP job_start(SEXP name, SEXP context, SEXP arguments);
SEXP job_wait(SEXP job);
SEXP job_stop(SEXP job);
SEXP job_output(SEXP job);

/* annotate.c */
SEXP annotate_texts(SEXP tagger, SEXP layers, SEXP texts, SEXP with_confidence);
SEXP annotate_corpus(SEXP tagger, SEXP layers, SEXP corpus, SEXP with_confidence);

#endif
