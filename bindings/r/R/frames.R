# Data frames with the columns of udpipe, to and from corpora.

udpipe_columns <- c(
  "doc_id", "paragraph_id", "sentence_id", "sentence", "start", "end", "term_id", "token_id", "token",
  "lemma", "upos", "xpos", "feats", "head_token_id", "dep_rel", "deps", "misc"
)
conllu_layers <- c("lemma", "upos", "xpos", "feats")

# Those of udpipe first, with NA for what is not given.
new_frame <- function(columns) {
  rows <- length(columns[["token"]])
  columns[setdiff(udpipe_columns, names(columns))] <- list(rep(NA_character_, rows))
  list2DF(columns[union(udpipe_columns, names(columns))], rows)
}

# A layer that the seed gave no name goes where CoNLL-U would have it.
layer_columns <- function(kinds) {
  columns <- names(kinds)
  usual <- if (kinds[[1]] == "spans") "names" else "upos"
  if (columns[1] == "tags" && !usual %in% columns) columns[1] <- usual
  taken <- columns %in% setdiff(udpipe_columns, conllu_layers)
  replace(columns, taken, paste0(columns[taken], "_layer"))
}

cells <- function(x, column) {
  if (is.null(x[[column]])) return(rep(NA_character_, nrow(x)))
  values <- as_utf8(x[[column]], paste(column, "in row"))
  bad <- which(grepl("[\t\r\n]", values, perl = TRUE) | column == "token" & (is.na(values) | !nzchar(values)))
  if (length(bad) > 0) {
    fail("input", column, " in row ", bad[1], " is empty, or has a tab or a line end. Mend or remove it.")
  }
  replace(values, !nzchar(values), NA)
}

changes <- function(x, columns) {
  changed <- seq_len(nrow(x)) == 1
  for (column in intersect(columns, names(x))) {
    numbers <- match(x[[column]], x[[column]])
    changed <- changed | numbers != c(0L, utils::head(numbers, -1))
  }
  changed
}

# For each row: its sentence, and whether it is a word, or the written token of several.
structure_of <- function(x) {
  if (!all(c("token", "sentence_id") %in% names(x))) {
    fail("usage", "a data frame of words needs the columns token and sentence_id.")
  }
  ids <- cells(x, "token_id")
  list(
    sentence = cumsum(changes(x, c("doc_id", "paragraph_id", "sentence_id"))),
    ids = ids,
    is_word = !grepl("[-.]", ids, perl = TRUE)
  )
}

misc_of <- function(x, layer) {
  touches <- grepl("SpaceAfter=No", cells(x, "misc"), fixed = TRUE)
  values <- if (is.na(layer)) rep(NA, nrow(x)) else cells(x, layer)
  bad <- grep("|", values, fixed = TRUE)
  if (length(bad) > 0) {
    fail("input", layer, " in row ", bad[1], " has a |, which the first layer cannot. Rename it.")
  }
  label <- paste0(if (layer %in% "names") "NER" else layer, "=", values, ifelse(touches, "|", ""))
  misc <- paste0(ifelse(is.na(values), "", label), ifelse(touches, "SpaceAfter=No", ""))
  replace(misc, !nzchar(misc), "_")
}

# Only a file gives the library spacing and contractions. Of the layers without a column, it has just `layer`.
conllu_of <- function(x, rows, layer) {
  misc <- misc_of(x, layer)
  # Words are counted anew, since the person may have taken rows out.
  words <- cumsum(rows$is_word)
  number <- words - (words - rows$is_word)[match(rows$sentence, rows$sentence)]
  ids <- as.character(number)
  is_range <- grepl("^[0-9]+-[0-9]+$", rows$ids, perl = TRUE)
  further <- as.integer(sub(".*-", "", rows$ids[is_range])) - as.integer(sub("-.*", "", rows$ids[is_range]))
  ids[is_range] <- sprintf("%d-%d", number[is_range] + 1L, number[is_range] + 1L + further)
  values <- lapply(conllu_layers, function(layer) replace(cells(x, layer), is.na(cells(x, layer)), "_"))
  lines <- do.call(paste, c(list(ids, cells(x, "token")), values, "_", "_", "_", list(misc), sep = "\t"))
  opening <- paste0(
    ifelse(duplicated(rows$sentence), "", "\n"),
    ifelse(changes(x, "doc_id"), "# newdoc\n", "")
  )
  paste0(opening, ifelse(rows$is_word | is_range, paste0(lines, "\n"), ""), collapse = "")
}

parse_text <- function(text, ...) {
  options <- new_options(list(encoding = "utf-8", ...))
  work("parse", new_context(list()), options, paste0(text, "\n"))
}

named_layers <- function(given) {
  sub(":.*", "", unlist(strsplit(as.character(c(given[["column"]], given[["layers"]])), ",")))
}

own_layers <- function(x, given) {
  named <- named_layers(given)
  if ("all" %in% named) named <- names(x)[vapply(x, function(each) is.character(each) || is.factor(each), NA)]
  own <- setdiff(intersect(c(named, "names"), names(x)), udpipe_columns)
  Filter(function(layer) !all(is.na(x[[layer]])), own)
}

# The layer that the rounds are about, which is a corpus's tags. NULL where there are only lemmas or features.
first_layer <- function(x, own, given) {
  filled <- Filter(function(layer) !all(is.na(x[[layer]])), c("upos", "xpos", own))
  found <- c(intersect(named_layers(given), filled), filled)
  if (length(found) > 0) found[1]
}

frame_corpus <- function(x, role, given) {
  if (nrow(x) == 0) fail("input", "the data frame for '", role, "' has no rows. Give it some.")
  if (role == "pool" && is.null(x[["token"]]) && !is.null(x[["text"]])) {
    texts <- as_utf8(x[["text"]], "text")
    paragraphs <- gsub("\n", "\n\n", paste(texts[!is.na(texts)], collapse = "\n"), fixed = TRUE)
    return(parse_text(paragraphs, format = "text", raw = TRUE))
  }
  rows <- structure_of(x)
  own <- if (role == "pool") character() else own_layers(x, given)
  corpus <- if (role == "pool") {
    parse_text(conllu_of(x[!names(x) %in% conllu_layers], rows, NA), format = "conllu")
  } else {
    first <- first_layer(x, own, given)
    parse_text(conllu_of(x, rows, intersect(first, own)[1]), format = "conllu", column = first)
  }
  for (layer in own) .Call(C_set_values, corpus, layer, cells(x, layer)[rows$is_word])
  corpus
}

corpus_frame <- function(corpus, with_asked = FALSE) {
  found <- .Call(C_corpus_columns, corpus)
  sentence <- rep(seq_along(found$lengths), found$lengths)
  document <- cumsum(found$starts_document)
  rows <- length(sentence)
  layers <- lapply(found$values, function(values) replace(values, values %in% c("_", ""), NA))
  names(layers) <- found$layers
  if (!all(is.na(found$tags)) && !any(vapply(layers, identical, NA, found$tags))) {
    is_iob <- all(grepl("^(O|[BI]-.+)$", found$tags[!is.na(found$tags)]))
    layers[[layer_columns(c(tags = if (is_iob) "spans" else "tags"))]] <- found$tags
  }
  new_frame(c(
    list(
      doc_id = sprintf("doc%d", document[sentence]),
      paragraph_id = rep(1L, rows),
      sentence_id = sequence(tabulate(document))[sentence],
      sentence = unname(vapply(split(found$token, sentence), paste, "", collapse = " "))[sentence],
      start = rep(NA_integer_, rows),
      end = rep(NA_integer_, rows),
      term_id = sequence(tabulate(document[sentence])),
      token_id = as.character(sequence(found$lengths)),
      token = found$token
    ),
    layers,
    if (with_asked) list(asked = found$asked)
  ))
}

read_corpus <- function(path, given) work("read", new_context(given), command_options(given), as_path(path))

cotag_read <- function(path, ...) corpus_frame(read_corpus(path, named_options(...)))
