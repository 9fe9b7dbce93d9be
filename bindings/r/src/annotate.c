/* From annotations to the columns of udpipe. A string is made once for each different value, not for each word.
 */
#include <R_ext/Utils.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "glue.h"

/* Short texts are annotated together, up to so many bytes. R can be interrupted between two batches. */
enum { BATCH_BYTES = 1 << 20 };

/* ---- Strings by their numbers. Each is kept alive by the column that it is first put in. ---- */

typedef struct {
  SEXP* strings;
  size_t size;
} memo;

static SEXP* slot(memo* known, size_t id) {
  if (id >= known->size) {
    const size_t size = 2 * id + 64;
    SEXP* strings = (SEXP*)R_alloc(size, sizeof(SEXP));
    for (size_t at = 0; at < size; ++at) strings[at] = at < known->size ? known->strings[at] : NULL;
    *known = (memo){strings, size};
  }
  return &known->strings[id];
}

static SEXP value_of(const char* value) {
  return !value || !*value || strcmp(value, "_") == 0 ? NA_STRING : utf8(value);
}

/* ---- The layers. `rows` has the row of each word, or is NULL where they are the same. ---- */

static void add_layers(SEXP all, int at, int layers, R_xlen_t count, int with_confidence) {
  SEXP values = put(all, at, Rf_allocVector(VECSXP, layers));
  SEXP confidences = put(all, at + 1, Rf_allocVector(VECSXP, with_confidence ? layers : 0));
  for (int layer = 0; layer < layers; ++layer) {
    put(values, layer, Rf_allocVector(STRSXP, count));
    if (with_confidence) put(confidences, layer, Rf_allocVector(REALSXP, count));
  }
}

static void fill_layers(const cotag_annotation* source, const int* rows, SEXP values, SEXP confidences) {
  const size_t words = cotag_annotation_word_count(source);
  for (int layer = 0; layer < LENGTH(values); ++layer) {
    const uint32_t* ids = cotag_annotation_value_ids(source, (size_t)layer);
    const float* sure = cotag_annotation_confidences(source, (size_t)layer);
    SEXP column = VECTOR_ELT(values, layer);
    double* numbers = LENGTH(confidences) ? REAL(VECTOR_ELT(confidences, layer)) : NULL;
    memo known = {NULL, 0};
    for (size_t word = 0; word < words; ++word) {
      const R_xlen_t row = rows ? rows[word] : (R_xlen_t)word;
      SEXP* value = slot(&known, ids[word]);
      if (!*value) *value = value_of(cotag_annotation_value(source, (size_t)layer, word));
      SET_STRING_ELT(column, row, *value);
      if (numbers) numbers[row] = sure ? sure[word] : NA_REAL;
    }
  }
}

SEXP annotate_corpus(SEXP tagger, SEXP layers, SEXP corpus, SEXP with_confidence) {
  cotag_error* error = NULL;
  cotag_annotation* made = NULL;
  cotag_tagger_annotate_corpus(object_of(tagger, TAGGER), object_of(corpus, CORPUS), &made, &error);
  check(error);
  SEXP handle = PROTECT(new_handle(ANNOTATION, made));
  const char* names[] = {"values", "confidences", ""};
  SEXP all = PROTECT(Rf_mkNamed(VECSXP, names));
  add_layers(all, 0, Rf_asInteger(layers), (R_xlen_t)cotag_annotation_word_count(made),
             Rf_asLogical(with_confidence));
  fill_layers(made, NULL, VECTOR_ELT(all, 0), VECTOR_ELT(all, 1));
  release(handle);
  UNPROTECT(2);
  return all;
}

/* ---- Raw text ---- */

typedef struct {
  const cotag_annotation* source;
  const char* bytes; /* its texts, each with an empty line after it */
  size_t size;
  R_xlen_t first_text;
  int* rows;
} batch;

enum {
  DOC,
  PARAGRAPH,
  SENTENCE_ID,
  SENTENCE,
  START,
  END,
  TERM,
  TOKEN_ID,
  TOKEN,
  MISC,
  VALUES,
  CONFIDENCES,
  SPANS
};

typedef struct {
  SEXP texts;
  SEXP column[SPANS];
  int* number[SPANS];
  SEXP touches;
  memo ids;
  int row;
  /* Where it stands: in the batch, and in one of its texts. */
  R_xlen_t text;
  size_t at, text_end;
  int characters, paragraph, sentence, term;
} writer;

static int annotate_batch(cotag_tagger* tagger, SEXP texts, R_xlen_t* next, batch* made, SEXP handles) {
  *made = (batch){.first_text = *next};
  for (; *next < XLENGTH(texts); ++*next) {
    const size_t more = (size_t)LENGTH(STRING_ELT(texts, *next)) + 2;
    if (made->size > 0 && made->size + more > BATCH_BYTES) break;
    made->size += more;
  }
  char* bytes = R_alloc(made->size, 1);
  made->bytes = bytes;
  for (R_xlen_t text = made->first_text; text < *next; ++text) {
    const size_t size = (size_t)LENGTH(STRING_ELT(texts, text));
    memcpy(bytes, CHAR(STRING_ELT(texts, text)), size);
    bytes[size] = bytes[size + 1] = '\n';
    bytes += size + 2;
  }
  cotag_error* error = NULL;
  cotag_annotation* annotation = NULL;
  cotag_tagger_annotate_text(tagger, made->bytes, made->size, &annotation, &error);
  check(error);
  SEXP handle = PROTECT(new_handle(ANNOTATION, annotation));
  SETCDR(handles, Rf_cons(handle, CDR(handles)));
  UNPROTECT(1);
  made->source = annotation;
  /* A token of several words has a row of its own, before theirs. */
  const uint32_t* offsets = cotag_annotation_token_offsets(annotation);
  const size_t words = cotag_annotation_word_count(annotation);
  size_t rows = words;
  for (size_t word = 1; word < words; ++word)
    rows +=
        offsets[2 * word] == offsets[2 * word - 2] && (word < 2 || offsets[2 * word] != offsets[2 * word - 4]);
  return (int)rows;
}

/* Gives the number of characters before a byte of the text in hand. */
static int advance(writer* out, const char* bytes, size_t to) {
  for (; out->at < to; ++out->at) out->characters += (bytes[out->at] & 0xC0) != 0x80;
  return out->characters;
}

static void begin_sentence(writer* out, const char* bytes, size_t begin) {
  while (begin >= out->text_end) {
    out->at = out->text_end;
    out->text_end += (size_t)LENGTH(STRING_ELT(out->texts, ++out->text)) + 2;
    out->characters = out->paragraph = out->sentence = out->term = 0;
  }
  out->paragraph += out->sentence == 0 || memchr(bytes + out->at, '\n', begin - out->at);
  ++out->sentence;
}

static void add_row(writer* out, SEXP sentence, int start, int end, SEXP misc) {
  const int row = out->row++;
  out->number[DOC][row] = (int)out->text + 1;
  out->number[PARAGRAPH][row] = out->paragraph;
  out->number[SENTENCE_ID][row] = out->sentence;
  out->number[START][row] = start;
  out->number[END][row] = end;
  out->number[TERM][row] = ++out->term;
  SET_STRING_ELT(out->column[SENTENCE], row, sentence);
  SET_STRING_ELT(out->column[MISC], row, misc);
}

/* udpipe's way to keep the spacing, from which its functions rebuild a text. */
static SEXP spacing(const writer* out, const char* bytes, size_t before, size_t begin, size_t end,
                    size_t next) {
  if (before == begin && next == end) return out->touches;
  const int has_one_space = next == end + 1 && bytes[end] == ' ';
  if (before == begin && has_one_space) return NA_STRING;
  char* misc = R_alloc(2 * (begin - before + next - end) + 40, 1);
  char* at = misc;
  for (int is_after = before == begin; is_after < 2 && !(is_after && has_one_space); ++is_after) {
    const char* key = !is_after ? "SpacesBefore=" : next == end ? "SpaceAfter=No" : "SpacesAfter=";
    if (at != misc) *at++ = '|';
    while (*key) *at++ = *key++;
    for (size_t each = is_after ? end : before; each < (is_after ? next : begin); ++each) {
      static const char spaces[] = " \t\r\n", letters[] = "strn";
      const char* found = strchr(spaces, bytes[each]);
      if (found) *at++ = '\\';
      *at++ = found ? letters[found - spaces] : bytes[each];
    }
  }
  return Rf_mkCharLenCE(misc, (int)(at - misc), CE_UTF8);
}

static void add_range(writer* out, size_t first, size_t last, const char* token, size_t size) {
  const int row = out->row - 1;
  char id[48];
  snprintf(id, sizeof id, "%zu-%zu", first, last);
  SET_STRING_ELT(out->column[TOKEN_ID], row, Rf_mkChar(id));
  SET_STRING_ELT(out->column[TOKEN], row, Rf_mkCharLenCE(token, (int)size, CE_UTF8));
  for (int layer = 0; layer < LENGTH(out->column[VALUES]); ++layer) {
    SET_STRING_ELT(VECTOR_ELT(out->column[VALUES], layer), row, NA_STRING);
    if (LENGTH(out->column[CONFIDENCES])) REAL(VECTOR_ELT(out->column[CONFIDENCES], layer))[row] = NA_REAL;
  }
}

static void add_word(writer* out, size_t number, SEXP* form, const batch* from, size_t word) {
  const int row = from->rows[word] = out->row - 1;
  if (!*form) *form = utf8(cotag_annotation_word(from->source, word));
  SET_STRING_ELT(out->column[TOKEN], row, *form);
  SEXP* id = slot(&out->ids, number);
  if (!*id) {
    char digits[24];
    snprintf(digits, sizeof digits, "%zu", number);
    *id = Rf_mkChar(digits);
  }
  SET_STRING_ELT(out->column[TOKEN_ID], row, *id);
}

static void write_batch(writer* out, const batch* from) {
  const uint32_t* starts = cotag_annotation_sentence_starts(from->source);
  const uint32_t* offsets = cotag_annotation_token_offsets(from->source);
  const uint32_t* ids = cotag_annotation_word_ids(from->source);
  const size_t words = cotag_annotation_word_count(from->source);
  memo forms = {NULL, 0};
  out->text = from->first_text - 1;
  out->text_end = 0;
  for (size_t at = 0, count = cotag_annotation_sentence_count(from->source); at < count; ++at) {
    const size_t first = starts[at], stop = starts[at + 1];
    begin_sentence(out, from->bytes, offsets[2 * first]);
    SEXP sentence = PROTECT(Rf_mkCharLenCE(from->bytes + offsets[2 * first],
                                           (int)(offsets[2 * stop - 1] - offsets[2 * first]), CE_UTF8));
    for (size_t word = first, after = first; word < stop;) {
      const size_t begin = offsets[2 * word], end = offsets[2 * word + 1];
      while (after < stop && offsets[2 * after] == begin) ++after;
      const size_t next =
          after < words && offsets[2 * after] < out->text_end ? offsets[2 * after] : out->text_end - 2;
      const size_t before = out->term == 0 ? out->at : begin;
      const int start = advance(out, from->bytes, begin) + 1;
      add_row(out, sentence, start, advance(out, from->bytes, end),
              spacing(out, from->bytes, before, begin, end, next));
      const int has_parts = after > word + 1;
      if (has_parts) add_range(out, word - first + 1, after - first, from->bytes + begin, end - begin);
      for (; word < after; ++word) {
        if (has_parts) add_row(out, sentence, NA_INTEGER, NA_INTEGER, NA_STRING);
        add_word(out, word - first + 1, slot(&forms, ids[word]), from, word);
      }
    }
    UNPROTECT(1);
  }
  fill_layers(from->source, from->rows, out->column[VALUES], out->column[CONFIDENCES]);
}

static SEXP spans_of(const batch* batches, size_t count) {
  R_xlen_t total = 0;
  for (size_t at = 0; at < count; ++at) total += (R_xlen_t)cotag_annotation_span_count(batches[at].source);
  const char* names[] = {"layer", "label", "first", "last", "confidence", ""};
  SEXP all = PROTECT(Rf_mkNamed(VECSXP, names));
  int* layers = INTEGER(put(all, 0, Rf_allocVector(INTSXP, total)));
  SEXP labels = put(all, 1, Rf_allocVector(STRSXP, total));
  int* firsts = INTEGER(put(all, 2, Rf_allocVector(INTSXP, total)));
  int* lasts = INTEGER(put(all, 3, Rf_allocVector(INTSXP, total)));
  double* confidences = REAL(put(all, 4, Rf_allocVector(REALSXP, total)));
  R_xlen_t row = 0;
  for (const batch* each = batches; each != batches + count; ++each) {
    for (size_t span = 0; span < cotag_annotation_span_count(each->source); ++span, ++row) {
      const size_t first = cotag_annotation_span_first_word(each->source, span);
      layers[row] = (int)cotag_annotation_span_layer(each->source, span) + 1;
      SET_STRING_ELT(labels, row, utf8(cotag_annotation_span_type(each->source, span)));
      firsts[row] = each->rows[first] + 1;
      lasts[row] = each->rows[first + cotag_annotation_span_word_count(each->source, span) - 1] + 1;
      confidences[row] = cotag_annotation_span_confidence(each->source, span);
    }
  }
  UNPROTECT(1);
  return all;
}

/* R grows its heap a little at a time, and reads all columns so far at each step. Asking once for the room of
 * the whole data frame, which is never touched, leaves one step. */
static void make_room(R_xlen_t rows, int layers) {
  enum { ROW_BYTES = 96, LAYER_BYTES = 16 };
  Rf_allocVector(RAWSXP, rows * (ROW_BYTES + (R_xlen_t)layers * LAYER_BYTES));
}

SEXP annotate_texts(SEXP tagger, SEXP layers, SEXP texts, SEXP with_confidence) {
  SEXP handles = PROTECT(Rf_cons(R_NilValue, R_NilValue));
  batch* batches = (batch*)R_alloc((size_t)XLENGTH(texts), sizeof(batch));
  size_t count = 0;
  R_xlen_t rows = 0;
  for (R_xlen_t next = 0; next < XLENGTH(texts); ++count) {
    R_CheckUserInterrupt();
    rows += annotate_batch(object_of(tagger, TAGGER), texts, &next, &batches[count], handles);
    if (rows > INT_MAX) Rf_error("the texts have more words than a data frame has rows. Give them in parts.");
  }
  make_room(rows, Rf_asInteger(layers));
  const char* names[] = {"doc_id", "paragraph_id", "sentence_id", "sentence", "start",
                         "end",    "term_id",      "token_id",    "token",    "misc",
                         "values", "confidences",  "spans",       ""};
  SEXP all = PROTECT(Rf_mkNamed(VECSXP, names));
  writer out = {.texts = texts, .touches = PROTECT(Rf_mkChar("SpaceAfter=No"))};
  for (int at = 0; at < VALUES; ++at) {
    const int is_text = at == SENTENCE || at >= TOKEN_ID;
    out.column[at] = put(all, at, Rf_allocVector(is_text ? STRSXP : INTSXP, rows));
    if (!is_text) out.number[at] = INTEGER(out.column[at]);
  }
  add_layers(all, VALUES, Rf_asInteger(layers), rows, Rf_asLogical(with_confidence));
  out.column[VALUES] = VECTOR_ELT(all, VALUES);
  out.column[CONFIDENCES] = VECTOR_ELT(all, CONFIDENCES);
  for (size_t at = 0; at < count; ++at) {
    batches[at].rows = (int*)R_alloc(cotag_annotation_word_count(batches[at].source), sizeof(int));
    write_batch(&out, &batches[at]);
  }
  put(all, SPANS, spans_of(batches, count));
  for (SEXP each = CDR(handles); each != R_NilValue; each = CDR(each)) release(CAR(each));
  UNPROTECT(3);
  return all;
}
