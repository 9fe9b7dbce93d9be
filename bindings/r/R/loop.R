# The loop, a round at a time.

cotag_loop <- function(seed, pool, ..., progress = interactive()) {
  given <- named_options(seed = seed, pool = pool, ...)
  state <- list(context = new_context(given), progress = progress, is_busy = FALSE)
  loop <- list2env(state, parent = emptyenv())
  loop$handle <- work("loop", loop$context, command_options(given), progress = progress)
  loop$given <- given[!names(given) %in% input_options]
  structure(loop, class = "cotag_loop")
}

loop_handle <- function(loop) {
  if (!inherits(loop, "cotag_loop")) fail("usage", "this is no loop. Get one from cotag_loop().")
  if (!.Call(C_is_alive, loop$handle)) {
    fail("usage", "a loop lasts for one session. Give cotag_loop() a run_dir, and later resume = TRUE.")
  }
  if (loop$is_busy) fail("usage", "the loop is at work. Do not use it from progress or a handler.")
  loop$handle
}

in_loop <- function(loop, task, ...) {
  handle <- loop_handle(loop)
  arguments <- list(task, loop$context, handle, ..., progress = loop$progress)
  on.exit(loop$is_busy <- FALSE)
  loop$is_busy <- TRUE
  do.call(work, arguments)
}

cotag_step <- function(loop) {
  if (!is.null(in_loop(loop, "step"))) list2DF(.Call(C_last_round, loop$handle))
}

cotag_suggest <- function(loop, budget, ...) {
  corpus_frame(in_loop(loop, "suggest", new_options(named_options(budget = budget, ...))), with_asked = TRUE)
}

add <- function(loop, task, role, x, reading) {
  loop_handle(loop)
  given <- loop$given
  of_file <- given[names(given) %in% reading]
  corpus <- if (is.data.frame(x)) frame_corpus(x, role, given) else read_corpus(x, of_file)
  in_loop(loop, task, corpus)
  invisible(loop)
}

cotag_add_labels <- function(loop, x) {
  add(loop, "add_labels", "seed", x, c("encoding", "format", "column", "word_column", "layers", "tiers"))
}

cotag_add_text <- function(loop, x) add(loop, "add_text", "pool", x, c("encoding", "raw", "tokenized"))

cotag_model <- function(loop) new_model(in_loop(loop, "model"), loop$given)

print.cotag_loop <- function(x, ...) {
  cat("A cotag loop, after this round:\n")
  print(list2DF(.Call(C_last_round, loop_handle(x))), row.names = FALSE)
  invisible(x)
}
