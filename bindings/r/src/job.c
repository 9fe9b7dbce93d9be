/* Long work, on a thread that never touches R. R's own thread waits in R code, where it can be interrupted, and
 * takes the messages from there. */
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "glue.h"

enum { STACK_BYTES = 8 << 20, WAIT_NANOSECONDS = 100000000 };

typedef enum {
  TRAIN,
  BOOTSTRAP,
  CREATE_LOOP,
  EVAL,
  READ,
  PARSE,
  LOAD,
  STEP,
  TAKE_MODEL,
  SUGGEST,
  ADD_LABELS,
  ADD_TEXT
} task;
static const char* const task_names[] = {"train", "bootstrap", "loop",  "eval",    "read",       "parse",
                                         "load",  "step",      "model", "suggest", "add_labels", "add_text"};

typedef struct note {
  struct note* next;
  cotag_level level;
  char text[];
} note;

typedef struct {
  task task;
  cotag_context* context;
  const cotag_options* options;
  cotag_loop* loop;
  const cotag_corpus* given;
  const char* text; /* a path, or a file's content */

  struct {
    cotag_model* model;
    cotag_loop* loop;
    cotag_corpus* corpus;
    cotag_result* result;
    cotag_error* error;
  } made;

  pthread_t thread;
  int is_running;
  pthread_mutex_t lock; /* for all below */
  pthread_cond_t ended;
  int has_ended;
  note *first, *last;
  char what[200]; /* empty when there is no news */
  double done, total;
} job;

static void on_log(void* data, cotag_level level, const char* text) {
  job* work = data;
  note* added = level == COTAG_LEVEL_DETAIL ? NULL : malloc(sizeof(note) + strlen(text) + 1);
  if (!added) return;
  added->next = NULL;
  added->level = level;
  memcpy(added->text, text, strlen(text) + 1);
  pthread_mutex_lock(&work->lock);
  *(work->first ? &work->last->next : &work->first) = added;
  work->last = added;
  pthread_mutex_unlock(&work->lock);
}

static void on_progress(void* data, const char* what, uint64_t done, uint64_t total) {
  job* work = data;
  pthread_mutex_lock(&work->lock);
  snprintf(work->what, sizeof work->what, "%s", what);
  work->done = (double)done;
  work->total = (double)total;
  pthread_mutex_unlock(&work->lock);
}

static void* perform(void* data) {
  job* work = data;
  const cotag_context* context = work->context;
  const cotag_options* options = work->options;
  cotag_error** error = &work->made.error;
  switch (work->task) {
    case TRAIN:
      cotag_model_train(context, options, &work->made.model, NULL, error);
      break;
    case BOOTSTRAP:
      cotag_model_bootstrap(context, options, &work->made.model, NULL, error);
      break;
    case CREATE_LOOP:
      cotag_loop_create(context, options, &work->made.loop, error);
      break;
    case EVAL:
      cotag_command_run(context, "eval", options, &work->made.result, error);
      break;
    case READ:
      cotag_corpus_read_file(context, work->text, options, &work->made.corpus, error);
      break;
    case PARSE:
      cotag_corpus_read_buffer(context, work->text, strlen(work->text), options, &work->made.corpus, error);
      break;
    case LOAD:
      cotag_model_load_file(context, work->text, &work->made.model, error);
      break;
    case STEP:
      cotag_loop_step(work->loop, &work->made.result, error);
      break;
    case TAKE_MODEL:
      cotag_loop_model(work->loop, &work->made.model, error);
      break;
    case SUGGEST:
      cotag_loop_suggest(work->loop, options, &work->made.corpus, error);
      break;
    case ADD_LABELS:
      cotag_loop_add_labels(work->loop, work->given, error);
      break;
    case ADD_TEXT:
      cotag_loop_add_text(work->loop, work->given, error);
      break;
  }
  pthread_mutex_lock(&work->lock);
  work->has_ended = 1;
  pthread_cond_signal(&work->ended);
  pthread_mutex_unlock(&work->lock);
  return NULL;
}

static void stop_listening(cotag_context* context) {
  cotag_context_set_log(context, NULL, NULL);
  cotag_context_set_progress(context, NULL, NULL);
}

/* Cancels what is left of the work. The context can then be used again. */
SEXP job_stop(SEXP handle) {
  job* work = R_ExternalPtrAddr(handle);
  if (!work->is_running) return R_NilValue;
  cotag_context_cancel(work->context);
  pthread_join(work->thread, NULL);
  work->is_running = 0;
  cotag_context_reset(work->context);
  stop_listening(work->context);
  return R_NilValue;
}

static void free_notes(note* each) {
  while (each) {
    note* next = each->next;
    free(each);
    each = next;
  }
}

static void destroy_job(SEXP handle) {
  job* work = R_ExternalPtrAddr(handle);
  job_stop(handle);
  cotag_model_destroy(work->made.model);
  cotag_loop_destroy(work->made.loop);
  cotag_corpus_destroy(work->made.corpus);
  cotag_result_destroy(work->made.result);
  cotag_error_destroy(work->made.error);
  free_notes(work->first);
  pthread_mutex_destroy(&work->lock);
  pthread_cond_destroy(&work->ended);
  free(work);
}

/* Signals must go to R's thread, and those that the library starts inherit this. */
static int start_thread(job* work) {
  sigset_t all, before;
  pthread_attr_t how;
  sigfillset(&all);
  pthread_attr_init(&how);
  pthread_attr_setstacksize(&how, STACK_BYTES);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const int failure = pthread_create(&work->thread, &how, perform, work);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  pthread_attr_destroy(&how);
  return failure;
}

/* The arguments are options, a loop, a corpus and a string, of which a task takes those that it needs. */
SEXP job_start(SEXP name, SEXP context, SEXP arguments) {
  job given = {.context = object_of(context, CONTEXT)};
  while (given.task < ADD_TEXT && strcmp(task_names[given.task], string_at(name, 0)) != 0) ++given.task;
  for (R_xlen_t at = 0; at < XLENGTH(arguments); ++at) {
    SEXP each = VECTOR_ELT(arguments, at);
    if (TYPEOF(each) == STRSXP) {
      given.text = string_at(each, 0);
      continue;
    }
    const int of = Rf_asInteger(R_ExternalPtrTag(each));
    if (of == OPTIONS) given.options = object_of(each, OPTIONS);
    if (of == LOOP) given.loop = object_of(each, LOOP);
    if (of == CORPUS) given.given = object_of(each, CORPUS);
  }
  job* work = malloc(sizeof *work);
  if (!work) Rf_error("there is no memory left.");
  *work = given;
  pthread_mutex_init(&work->lock, NULL);
  pthread_cond_init(&work->ended, NULL);
  SEXP handle = PROTECT(R_MakeExternalPtr(work, context, arguments));
  R_RegisterCFinalizer(handle, destroy_job);
  cotag_context_set_log(work->context, on_log, work);
  cotag_context_set_progress(work->context, on_progress, work);
  const int failure = start_thread(work);
  if (failure) {
    stop_listening(work->context);
    Rf_error("cannot start a thread: %s.", strerror(failure));
  }
  work->is_running = 1;
  UNPROTECT(1);
  return handle;
}

/* Waits a moment, and gives what has happened since the last call. */
SEXP job_wait(SEXP handle) {
  job* work = R_ExternalPtrAddr(handle);
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_sec += (until.tv_nsec + WAIT_NANOSECONDS) / 1000000000;
  until.tv_nsec = (until.tv_nsec + WAIT_NANOSECONDS) % 1000000000;
  char what[sizeof work->what];
  pthread_mutex_lock(&work->lock);
  if (!work->has_ended) pthread_cond_timedwait(&work->ended, &work->lock, &until);
  const int has_ended = work->has_ended;
  const double done = work->done, total = work->total;
  note* notes = work->first;
  work->first = NULL;
  memcpy(what, work->what, sizeof what);
  work->what[0] = '\0';
  pthread_mutex_unlock(&work->lock);

  const char* names[] = {"has_ended", "what", "done", "total", "notes", "warns", ""};
  SEXP news = PROTECT(Rf_mkNamed(VECSXP, names));
  put(news, 0, Rf_ScalarLogical(has_ended));
  put(news, 1, Rf_ScalarString(utf8(what)));
  put(news, 2, Rf_ScalarReal(done));
  put(news, 3, Rf_ScalarReal(total));
  R_xlen_t count = 0;
  for (const note* each = notes; each; each = each->next) ++count;
  SEXP texts = put(news, 4, Rf_allocVector(STRSXP, count));
  int* warns = LOGICAL(put(news, 5, Rf_allocVector(LGLSXP, count)));
  count = 0;
  for (const note* each = notes; each; each = each->next) {
    warns[count] = each->level == COTAG_LEVEL_WARNING;
    SET_STRING_ELT(texts, count++, utf8(each->text));
  }
  free_notes(notes);
  UNPROTECT(1);
  return news;
}

/* The handle of what it made, or NULL. */
SEXP job_output(SEXP handle) {
  job* work = R_ExternalPtrAddr(handle);
  job_stop(handle);
  const job ended = *work;
  memset(&work->made, 0, sizeof work->made);
  check(ended.made.error);
  if (ended.made.model) return new_handle(MODEL, ended.made.model);
  if (ended.made.loop) return new_handle(LOOP, ended.made.loop);
  if (ended.made.corpus) return new_handle(CORPUS, ended.made.corpus);
  return ended.made.result ? new_handle(RESULT, ended.made.result) : R_NilValue;
}
