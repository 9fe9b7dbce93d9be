/* Ownership, errors and strings. */
#include "glue.h"

static void destroy(SEXP handle) {
  void* object = R_ExternalPtrAddr(handle);
  R_ClearExternalPtr(handle);
  switch ((kind)Rf_asInteger(R_ExternalPtrTag(handle))) {
    case CONTEXT:
      cotag_context_destroy(object);
      break;
    case OPTIONS:
      cotag_options_destroy(object);
      break;
    case CORPUS:
      cotag_corpus_destroy(object);
      break;
    case MODEL:
      cotag_model_destroy(object);
      break;
    case TAGGER:
      cotag_tagger_destroy(object);
      break;
    case ANNOTATION:
      cotag_annotation_destroy(object);
      break;
    case LOOP:
      cotag_loop_destroy(object);
      break;
    case RESULT:
      cotag_result_destroy(object);
      break;
    case BUFFER:
      cotag_buffer_destroy(object);
      break;
    case ERROR:
      cotag_error_destroy(object);
      break;
  }
}

SEXP new_handle(kind of, void* object) {
  SEXP handle = PROTECT(R_MakeExternalPtr(object, PROTECT(Rf_ScalarInteger((int)of)), R_NilValue));
  R_RegisterCFinalizer(handle, destroy);
  UNPROTECT(2);
  return handle;
}

void* object_of(SEXP handle, kind of) {
  if (TYPEOF(handle) != EXTPTRSXP || Rf_asInteger(R_ExternalPtrTag(handle)) != (int)of ||
      !R_ExternalPtrAddr(handle))
    Rf_error("this object of cotag's is of another kind, or from another session. Make it again.");
  return R_ExternalPtrAddr(handle);
}

SEXP release(SEXP handle) {
  destroy(handle);
  return R_NilValue;
}

SEXP is_alive(SEXP handle) {
  return Rf_ScalarLogical(TYPEOF(handle) == EXTPTRSXP && R_ExternalPtrAddr(handle));
}

void check(cotag_error* error) {
  if (!error) return;
  PROTECT(new_handle(ERROR, error));
  const cotag_status status = cotag_error_status(error);
  SEXP message = PROTECT(Rf_ScalarString(utf8(cotag_error_message(error))));
  SEXP fault = PROTECT(Rf_mkString(status == COTAG_ERROR_INPUT   ? "input"
                                   : status == COTAG_ERROR_USAGE ? "usage"
                                                                 : "other"));
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("cotag"))));
  Rf_eval(PROTECT(Rf_lang3(Rf_install("fail"), fault, message)), package);
  UNPROTECT(6);
}

SEXP utf8(const char* text) { return text ? Rf_mkCharCE(text, CE_UTF8) : NA_STRING; }

/* The R code has made each string UTF-8, or a path native. */
const char* string_at(SEXP strings, R_xlen_t at) {
  return STRING_ELT(strings, at) == NA_STRING ? NULL : CHAR(STRING_ELT(strings, at));
}

SEXP put(SEXP list, int at, SEXP value) {
  SET_VECTOR_ELT(list, at, value);
  return value;
}
