/* The calls that take no time. */
#include <math.h>
#include <string.h>

#include "glue.h"

/* A value is a string, or the handle of a corpus or a model. */
SEXP new_options(SEXP keys, SEXP values) {
  cotag_error* error = NULL;
  cotag_options* options = NULL;
  cotag_options_create(&options, &error);
  SEXP handle = PROTECT(new_handle(OPTIONS, options));
  for (R_xlen_t at = 0; !error && at < XLENGTH(keys); ++at) {
    SEXP value = VECTOR_ELT(values, at);
    const char* key = string_at(keys, at);
    if (TYPEOF(value) == STRSXP) {
      cotag_options_add(options, key, string_at(value, 0), &error);
    } else if (Rf_asInteger(R_ExternalPtrTag(value)) == MODEL) {
      cotag_options_add_model(options, key, object_of(value, MODEL), &error);
    } else {
      cotag_options_add_corpus(options, key, object_of(value, CORPUS), &error);
    }
  }
  check(error);
  UNPROTECT(1);
  return handle;
}

SEXP new_context(SEXP options) {
  cotag_error* error = NULL;
  cotag_context* context = NULL;
  cotag_context_create(object_of(options, OPTIONS), &context, &error);
  check(error);
  return new_handle(CONTEXT, context);
}

SEXP new_tagger(SEXP context, SEXP model, SEXP options) {
  cotag_error* error = NULL;
  cotag_tagger* tagger = NULL;
  cotag_tagger_create(object_of(context, CONTEXT), object_of(model, MODEL), object_of(options, OPTIONS),
                      &tagger, &error);
  check(error);
  return new_handle(TAGGER, tagger);
}

SEXP model_from_bytes(SEXP context, SEXP bytes) {
  cotag_error* error = NULL;
  cotag_model* model = NULL;
  cotag_model_load_buffer(object_of(context, CONTEXT), RAW(bytes), (size_t)XLENGTH(bytes), &model, &error);
  check(error);
  return new_handle(MODEL, model);
}

SEXP model_bytes(SEXP model) {
  cotag_error* error = NULL;
  cotag_buffer* buffer = NULL;
  cotag_model_save_buffer(object_of(model, MODEL), &buffer, &error);
  check(error);
  SEXP handle = PROTECT(new_handle(BUFFER, buffer));
  SEXP bytes = PROTECT(Rf_allocVector(RAWSXP, (R_xlen_t)cotag_buffer_size(buffer)));
  memcpy(RAW(bytes), cotag_buffer_data(buffer), cotag_buffer_size(buffer));
  release(handle);
  UNPROTECT(2);
  return bytes;
}

SEXP model_save(SEXP model, SEXP path) {
  cotag_error* error = NULL;
  cotag_model_save_file(object_of(model, MODEL), string_at(path, 0), &error);
  check(error);
  return R_NilValue;
}

/* The kinds, named by their layers. */
SEXP model_layers(SEXP handle) {
  const cotag_model* model = object_of(handle, MODEL);
  const R_xlen_t count = (R_xlen_t)cotag_model_layer_count(model);
  SEXP kinds = PROTECT(Rf_allocVector(STRSXP, count));
  SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
  for (R_xlen_t at = 0; at < count; ++at) {
    SET_STRING_ELT(kinds, at, utf8(cotag_model_layer_kind(model, (size_t)at)));
    SET_STRING_ELT(names, at, utf8(cotag_model_layer_name(model, (size_t)at)));
  }
  Rf_setAttrib(kinds, R_NamesSymbol, names);
  UNPROTECT(2);
  return kinds;
}

SEXP result_json(SEXP result) { return Rf_ScalarString(utf8(cotag_result_json(object_of(result, RESULT)))); }

static SEXP score(double percent) { return Rf_ScalarReal(isnan(percent) ? NA_REAL : percent); }

SEXP last_round(SEXP loop) {
  const char* names[] = {"round",    "student",   "teacher", "cache",       "selected",
                         "labelled", "agreement", "dev",     "rolled_back", ""};
  SEXP row = PROTECT(Rf_mkNamed(VECSXP, names));
  cotag_error* error = NULL;
  cotag_round* done = NULL;
  cotag_loop_last_round(object_of(loop, LOOP), &done, &error);
  check(error);
  put(row, 0, Rf_ScalarInteger((int)cotag_round_number(done)));
  put(row, 1, Rf_ScalarString(utf8(cotag_round_student(done))));
  put(row, 2, Rf_ScalarString(utf8(*cotag_round_teacher(done) ? cotag_round_teacher(done) : NULL)));
  put(row, 3, Rf_ScalarInteger((int)cotag_round_cache_count(done)));
  put(row, 4, Rf_ScalarInteger((int)cotag_round_selected_count(done)));
  put(row, 5, Rf_ScalarInteger((int)cotag_round_labelled_count(done)));
  put(row, 6, score(cotag_round_agreement(done)));
  put(row, 7, score(cotag_round_dev_score(done)));
  put(row, 8, Rf_ScalarLogical(cotag_round_rolled_back(done)));
  cotag_round_destroy(done);
  UNPROTECT(1);
  return row;
}
