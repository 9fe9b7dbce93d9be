/* Between a corpus and columns with a row for each word. */
#include "glue.h"

static const char** pointers_to(SEXP strings) {
  const char** pointers = (const char**)R_alloc((size_t)XLENGTH(strings), sizeof *pointers);
  for (R_xlen_t at = 0; at < XLENGTH(strings); ++at) pointers[at] = string_at(strings, at);
  return pointers;
}

SEXP new_corpus(SEXP words, SEXP lengths) {
  const char** next = pointers_to(words);
  cotag_error* error = NULL;
  cotag_corpus* corpus = NULL;
  cotag_corpus_create(&corpus, &error);
  SEXP handle = PROTECT(new_handle(CORPUS, corpus));
  for (R_xlen_t at = 0; !error && at < XLENGTH(lengths); next += INTEGER(lengths)[at++])
    cotag_corpus_add_sentence(corpus, next, NULL, (size_t)INTEGER(lengths)[at], 1, &error);
  check(error);
  UNPROTECT(1);
  return handle;
}

SEXP set_values(SEXP handle, SEXP layer, SEXP values) {
  cotag_corpus* corpus = object_of(handle, CORPUS);
  if (cotag_corpus_token_count(corpus) != (size_t)XLENGTH(values))
    Rf_error("the rows are not the words of their sentences. Check the column token_id.");
  const char** next = pointers_to(values);
  cotag_error* error = NULL;
  for (size_t at = 0; !error && at < cotag_corpus_sentence_count(corpus); ++at) {
    const size_t length = cotag_corpus_sentence_length(corpus, at);
    cotag_corpus_set_values(corpus, at, string_at(layer, 0), next, length, &error);
    next += length;
  }
  check(error);
  return R_NilValue;
}

SEXP corpus_columns(SEXP handle) {
  const cotag_corpus* corpus = object_of(handle, CORPUS);
  const R_xlen_t sentences = (R_xlen_t)cotag_corpus_sentence_count(corpus);
  const R_xlen_t words = (R_xlen_t)cotag_corpus_token_count(corpus);
  const int layers = (int)cotag_corpus_layer_count(corpus);
  const char* names[] = {"lengths", "starts_document", "token", "tags", "asked", "layers", "values", ""};
  SEXP all = PROTECT(Rf_mkNamed(VECSXP, names));
  int* lengths = INTEGER(put(all, 0, Rf_allocVector(INTSXP, sentences)));
  int* starts = LOGICAL(put(all, 1, Rf_allocVector(LGLSXP, sentences)));
  for (R_xlen_t at = 0; at < sentences; ++at) {
    lengths[at] = (int)cotag_corpus_sentence_length(corpus, (size_t)at);
    starts[at] = at == 0 || cotag_corpus_sentence_starts_document(corpus, (size_t)at);
  }
  SEXP tokens = put(all, 2, Rf_allocVector(STRSXP, words));
  SEXP tags = put(all, 3, Rf_allocVector(STRSXP, words));
  int* asked = LOGICAL(put(all, 4, Rf_allocVector(LGLSXP, words)));
  for (R_xlen_t at = 0; at < words; ++at) {
    SET_STRING_ELT(tokens, at, utf8(cotag_corpus_word(corpus, (size_t)at)));
    SET_STRING_ELT(tags, at, utf8(cotag_corpus_tag(corpus, (size_t)at)));
    asked[at] = cotag_corpus_asked(corpus, (size_t)at) != COTAG_ASKED_NO;
  }
  SEXP titles = put(all, 5, Rf_allocVector(STRSXP, layers));
  SEXP columns = put(all, 6, Rf_allocVector(VECSXP, layers));
  for (int layer = 0; layer < layers; ++layer) {
    SET_STRING_ELT(titles, layer, utf8(cotag_corpus_layer_name(corpus, (size_t)layer)));
    SEXP values = put(columns, layer, Rf_allocVector(STRSXP, words));
    for (R_xlen_t at = 0; at < words; ++at)
      SET_STRING_ELT(values, at, utf8(cotag_corpus_value(corpus, (size_t)layer, (size_t)at)));
  }
  UNPROTECT(1);
  return all;
}
