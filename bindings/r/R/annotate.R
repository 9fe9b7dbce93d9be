# A tagger gets faster as it meets words, so the model keeps it.
tagger_of <- function(model, confidence) {
  handle <- model_handle(model)
  if (!isTRUE(confidence) && !isFALSE(confidence)) fail("usage", "confidence takes TRUE or FALSE.")
  key <- if (confidence) "sure" else "plain"
  if (is.null(model$taggers[[key]])) {
    options <- new_options(list(confidence = confidence))
    model$taggers[[key]] <- .Call(C_new_tagger, new_context(model$settings), handle, options)
  }
  model$taggers[[key]]
}

layers_of <- function(model, found) {
  columns <- layer_columns(model$layers)
  names(found$values) <- columns
  names(found$confidences) <- paste0(columns, "_confidence")[seq_along(found$confidences)]
  c(found$values, found$confidences)
}

annotate_texts <- function(model, x, confidence) {
  tagger <- tagger_of(model, confidence)
  texts <- if (is.data.frame(x)) x[["text"]] else x
  if (!is.character(texts) && !is.factor(texts)) {
    fail("usage", "give the texts as a character vector, or as a data frame with the columns doc_id and text.")
  }
  ids <- if (is.data.frame(x)) x[["doc_id"]] else names(x)
  ids <- if (is.null(ids)) sprintf("doc%d", seq_along(texts)) else as.character(ids)
  texts <- as_utf8(texts, "text")
  if (anyNA(texts)) texts[is.na(texts)] <- ""
  found <- .Call(C_annotate_texts, tagger, length(model$layers), texts, confidence)
  found$doc_id <- ids[found$doc_id]
  found
}

annotate_words <- function(model, x, confidence) {
  tagger <- tagger_of(model, confidence)
  rows <- structure_of(x)
  corpus <- .Call(C_new_corpus, cells(x, "token")[rows$is_word], rle(rows$sentence[rows$is_word])$lengths)
  on.exit(.Call(C_release, corpus))
  layers <- layers_of(model, .Call(C_annotate_corpus, tagger, length(model$layers), corpus, confidence))
  word <- replace(cumsum(rows$is_word), !rows$is_word, NA)
  for (name in names(layers)) x[[name]] <- layers[[name]][word]
  x
}

cotag_annotate <- function(model, x, confidence = FALSE) {
  if (is.data.frame(x) && "token" %in% names(x)) return(annotate_words(model, x, confidence))
  found <- annotate_texts(model, x, confidence)
  new_frame(c(found[names(found) %in% udpipe_columns], layers_of(model, found)))
}

cotag_spans <- function(model, x) {
  found <- annotate_texts(model, x, TRUE)
  spans <- found$spans
  # The words of a contraction have the place of its row.
  placed <- cummax(seq_along(found$start) * !is.na(found$start))
  start <- found$start[placed[spans$first]]
  end <- found$end[placed[spans$last]]
  # From the sentence, since cutting a long text takes as long as counting its characters.
  opens <- found$term_id == 1L | found$sentence_id != c(0L, utils::head(found$sentence_id, -1))
  before <- found$start[cummax(seq_along(opens) * opens)[spans$first]] - 1L
  all <- list2DF(list(
    doc_id = found$doc_id[spans$first],
    paragraph_id = found$paragraph_id[spans$first],
    sentence_id = found$sentence_id[spans$first],
    start = start,
    end = end,
    layer = layer_columns(model$layers)[spans$layer],
    label = spans$label,
    text = substr(found$sentence[spans$first], start - before, end - before),
    confidence = spans$confidence
  ))
  all <- all[order(spans$first), ]
  rownames(all) <- NULL
  all
}
