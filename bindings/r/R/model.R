# A model keeps its file's bytes, so that it outlasts saveRDS() and the way to another process.

new_model <- function(handle, given) {
  model <- list2env(list(handle = handle, settings = settings_of(given), taggers = list()), parent = emptyenv())
  model$bytes <- .Call(C_model_bytes, handle)
  model$layers <- .Call(C_model_layers, handle)
  structure(model, class = "cotag_model")
}

model_handle <- function(model) {
  if (!inherits(model, "cotag_model")) {
    fail("usage", "this is no model. Get one from cotag_load(), for example.")
  }
  if (!.Call(C_is_alive, model$handle)) {
    model$taggers <- list()
    model$handle <- .Call(C_model_from_bytes, new_context(model$settings), model$bytes)
  }
  model$handle
}

learn <- function(task, given, progress) {
  new_model(work(task, new_context(given), command_options(given), progress = progress), given)
}

cotag_bootstrap <- function(seed, pool, ..., progress = interactive()) {
  learn("bootstrap", named_options(seed = seed, pool = pool, ...), progress)
}

cotag_train <- function(seed, ..., progress = interactive()) {
  learn("train", named_options(seed = seed, ...), progress)
}

cotag_load <- function(path, ...) {
  given <- named_options(...)
  new_model(work("load", .Call(C_new_context, new_options(given)), as_path(path)), given)
}

cotag_save <- function(model, path) {
  .Call(C_model_save, model_handle(model), as_path(path))
  invisible(model)
}

cotag_evaluate <- function(model, gold, ..., progress = FALSE) {
  model_handle(model)
  given <- utils::modifyList(model$settings, named_options(...))
  if (is.data.frame(gold)) gold <- list(frame_corpus(gold, "gold", list(layers = layer_columns(model$layers))))
  options <- command_options(c(list(model = model, gold = gold), given))
  jsonlite::fromJSON(.Call(C_result_json, work("eval", new_context(given), options, progress = progress)))
}

print.cotag_model <- function(x, ...) {
  cat("A cotag model of", toString(layer_columns(x$layers)), "\n")
  invisible(x)
}
