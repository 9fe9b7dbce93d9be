# Options, errors, and waiting for the library.

fail <- function(fault, ...) {
  stop(errorCondition(paste0(...), class = c(paste0("cotag_", fault, "_error"), "cotag_error")))
}

as_path <- function(path) {
  if (!is.character(path) || length(path) != 1 || is.na(path)) fail("usage", "a path must be one string.")
  path.expand(path)
}

# In a locale without an encoding, enc2utf8() would spell the bytes of good UTF-8 as <c3><a9>.
as_utf8 <- function(x, what) {
  x <- as.character(x)
  if (!l10n_info()[["UTF-8"]]) Encoding(x)[Encoding(x) == "unknown" & validUTF8(x)] <- "UTF-8"
  bad <- which(!validUTF8(x))
  bad <- bad[Encoding(x[bad]) != "latin1" & (Encoding(x[bad]) != "unknown" | is.na(iconv(x[bad], "", "UTF-8")))]
  if (length(bad) > 0) fail("input", what, " ", bad[1], " is not UTF-8. Convert it with iconv().")
  enc2utf8(x)
}

context_options <- c("threads", "plugin_dir")
input_options <- c("seed", "pool", "dev", "noisy", "gold")

named_options <- function(...) {
  given <- list(...)
  if (sum(nzchar(names(given))) < length(given)) fail("usage", "each option needs a name, as in rounds = 4.")
  given
}

option_values <- function(key, value, given) {
  if (is.data.frame(value)) return(list(frame_corpus(value, key, given)))
  if (inherits(value, "cotag_model")) return(list(model_handle(value)))
  if (is.list(value)) return(unlist(lapply(value, option_values, key = key, given = given), recursive = FALSE))
  if (is.null(value)) return(list())
  if (typeof(value) == "externalptr") return(list(value))
  option_strings(key, value)
}

option_strings <- function(key, value) {
  if (!is.atomic(value) || anyNA(value)) {
    fail("usage", "the option '", key, "' takes strings, numbers, TRUE or FALSE, and no NA.")
  }
  if (is.logical(value)) return(as.list(tolower(value)))
  if (is.numeric(value)) value <- paste(sprintf("%.15g", value), collapse = ",")
  if (key == "layers") value <- paste(value, collapse = ",")
  as.list(if (key %in% c(input_options, "plugin_dir")) path.expand(value) else as_utf8(value, key))
}

new_options <- function(given) {
  values <- Map(option_values, as.character(names(given)), given, list(given)[length(given) > 0])
  keys <- rep(chartr("_", "-", as.character(names(given))), lengths(values))
  .Call(C_new_options, keys, as.list(unlist(values, recursive = FALSE)))
}

settings_of <- function(given) given[names(given) %in% context_options]

new_context <- function(given) .Call(C_new_context, new_options(settings_of(given)))

command_options <- function(given) new_options(given[!names(given) %in% context_options])

tell <- function(news, progress) {
  for (at in seq_along(news$notes)) {
    note <- news$notes[at]
    if (news$warns[at]) warning(note, call. = FALSE) else if (isTRUE(progress)) message(note)
  }
  if (is.function(progress) && nzchar(news$what)) progress(news$what, news$done, news$total)
}

# An interrupt, or an error in `progress`, leaves through on.exit(), which cancels the work.
work <- function(task, context, ..., progress = FALSE) {
  if (!is.function(progress) && !isTRUE(progress) && !isFALSE(progress)) {
    fail("usage", "progress takes TRUE, FALSE or a function(what, done, total).")
  }
  arguments <- list(...)
  suspendInterrupts({
    job <- .Call(C_job_start, task, context, arguments)
    on.exit(.Call(C_job_stop, job))
  })
  repeat {
    news <- .Call(C_job_wait, job)
    tell(news, progress)
    if (news$has_ended) return(.Call(C_job_output, job))
    # It looks for an interrupt.
    Sys.sleep(0)
  }
}
