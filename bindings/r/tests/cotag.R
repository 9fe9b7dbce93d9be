# The sentences are invented and model-labelled.
library(cotag)

words <- function(...) {
  sentences <- strsplit(c(...), " ", fixed = TRUE)
  cells <- do.call(rbind, strsplit(unlist(sentences), "/", fixed = TRUE))
  data.frame(
    sentence_id = rep(seq_along(sentences), lengths(sentences)),
    token = cells[, 1], upos = cells[, 2], names = cells[, 3], lemma = tolower(cells[, 1]),
    size = ifelse(nchar(cells[, 1]) > 3, "a=long", "short"),
    misc = ifelse(c(cells[-1, 1] == ".", FALSE), "SpaceAfter=No", NA)
  )
}
seed <- words(rep(c(
  "Ada/PROPN/B-PER Lind/PROPN/I-PER saw/VERB/O the/DET/O boats/NOUN/O ./PUNCT/O",
  "The/DET/O ferry/NOUN/O left/VERB/O Troms\u00f8/PROPN/B-LOC ./PUNCT/O"
), 4))
places <- rep(c("Oslo.", "Rome."), each = 4)
pool <- data.frame(text = paste("The", c("bus", "train", "storm", "pilot"), "left", places))
quietly <- suppressWarnings
refusal <- function(code) {
  failure <- tryCatch(code, cotag_error = identity)
  stopifnot(inherits(failure, "cotag_error"))
  paste(class(failure)[1], conditionMessage(failure))
}

# Every layer, in udpipe's columns.
layers <- c("upos", "lemma", "names", "size")
model <- quietly(cotag_train(seed, layers = layers))
texts <- c(
  a = " \U0001F600 \u00e9\r\nAda Lind saw  the boats. The ferry left Troms\u00f8.",
  b = NA, c = "", d = "The ferry"
)
x <- cotag_annotate(model, texts, confidence = TRUE)
stopifnot(
  identical(names(x)[1:17], c(
    "doc_id", "paragraph_id", "sentence_id", "sentence", "start", "end", "term_id", "token_id", "token",
    "lemma", "upos", "xpos", "feats", "head_token_id", "dep_rel", "deps", "misc"
  )),
  identical(unname(substring(texts[x$doc_id], x$start, x$end)), x$token),
  identical(x$doc_id, rep(c("a", "d"), c(13, 2))),
  identical(x$paragraph_id, rep(c(1L, 2L, 1L), c(2, 11, 2))),
  identical(x$sentence_id, rep(c(1:3, 1L), c(2, 6, 5, 2))),
  identical(x$term_id, c(1:13, 1:2)),
  identical(x$token_id[3:9], as.character(c(1:6, 1))),
  identical(x$misc[1:3], c("SpacesBefore=\\s", "SpacesAfter=\\r\\n", NA)),
  identical(x$misc[4:7], c(NA, "SpacesAfter=\\s\\s", NA, "SpaceAfter=No")),
  x$sentence[9] == "The ferry left Troms\u00f8.",
  identical(as.list(x[3:13, layers]), as.list(seed[1:11, layers])),
  all(x$upos_confidence > 0 & x$upos_confidence <= 1),
  identical(cotag_annotate(model, data.frame(doc_id = names(texts), text = texts), TRUE), x),
  identical(cotag_annotate(model, x[names(x) != "upos"])$upos, x$upos),
  identical(lapply(cotag_annotate(model, character()), class), lapply(cotag_annotate(model, "a"), class)),
  identical(cotag_annotate(model, iconv("Troms\u00f8", "UTF-8", "latin1"))$token, "Troms\u00f8")
)
spans <- utils::tail(cotag_spans(model, texts["a"]), 2)
stopifnot(
  identical(spans$label, c("PER", "LOC")),
  identical(spans$text, c("Ada Lind", "Troms\u00f8")),
  identical(substring(texts[["a"]], spans$start, spans$end), spans$text),
  nrow(cotag_spans(model, "")) == 0
)

# More than one batch gives what each text gives alone.
many <- cotag_annotate(model, rep(texts[["a"]], 20000))
stopifnot(identical(many$end, rep(x$end[1:13], 20000)), identical(many$upos, rep(x$upos[1:13], 20000)))

# A contraction has a row of its own, going in and coming out.
french <- data.frame(
  sentence_id = rep(1:12, each = 5), token_id = c("1", "2-3", "2", "3", "4"),
  token = c("vient", "du", "de", "le", "port"), upos = c("VERB", NA, "ADP", "DET", "NOUN"),
  names = c("O", NA, "O", "B-LOC", "I-LOC")
)
splitter <- quietly(cotag_train(french, layers = c("upos", "names")))
split <- cotag_annotate(splitter, "vient du port")
stopifnot(
  identical(as.list(split[names(french)]), as.list(french[1:5, ])),
  identical(split$start, c(1L, 7L, NA, NA, 10L)),
  identical(cotag_annotate(splitter, french), french),
  cotag_spans(splitter, "vient du port")$text == "du port"
)

# Scores, files and other sessions.
file <- tempfile()
cotag_save(model, file)
writeLines("Ada/B-PER left/O", names_file <- tempfile())
stopifnot(
  cotag_evaluate(model, seed)$score == 100,
  cotag_evaluate(model, transform(seed, upos = "NOUN"))$score < 20,
  identical(cotag_annotate(cotag_load(file), texts, TRUE), x),
  identical(cotag_annotate(unserialize(serialize(model, NULL)), texts, TRUE), x),
  identical(cotag_read(names_file)$names, c("B-PER", "O")),
  identical(cotag_annotate(quietly(cotag_train(seed, layers = "names")), "Ada Lind")$names, seed$names[1:2]),
  identical(cotag_annotate(quietly(cotag_train(seed[c(1, 2, 4)])), "Ada Lind")$names, c("B-PER", "I-PER"))
)

# Stepped to its end, the loop gives the model of bootstrap. Then it learns a new tag.
start <- function(make, ...) {
  quietly(make(seed, pool, method = "co", cache = 2, rounds = 3, random_seed = 7, ...))
}
loop <- start(cotag_loop)
rounds <- NULL
while (!is.null(done <- quietly(cotag_step(loop)))) rounds <- rbind(rounds, done)
stopifnot(identical(rounds$round, 1:3), identical(cotag_model(loop)$bytes, start(cotag_bootstrap)$bytes))
questions <- cotag_suggest(loop, 20)
stopifnot(any(questions$asked), all(is.na(questions$upos)))
questions$upos <- ifelse(questions$token_id == "2", "THING", NA)
quietly(cotag_add_labels(loop, rbind(questions, transform(questions, doc_id = "again"))))
quietly(cotag_add_text(loop, data.frame(text = "The tram left Bonn.")))
stopifnot("THING" %in% cotag_annotate(cotag_model(loop), questions)$upos)

# The same for names, from a file that gives their layer no name, and for a first layer of one's own.
loop <- quietly(cotag_loop(names_file, pool))
quietly(cotag_add_labels(loop, seed[c("sentence_id", "token", "names")]))
sizes <- quietly(cotag_train(seed, layers = "size"))
stopifnot(
  cotag_evaluate(cotag_model(loop), seed)$score > 90,
  identical(cotag_spans(cotag_model(loop), "Ada Lind saw the boats.")$layer, "names"),
  identical(cotag_annotate(sizes, seed[1:2])$size, seed$size),
  cotag_evaluate(sizes, seed)$score == 100
)

# Progress is shown. An error in it, or an interrupt, leaves the loop as it can go on.
heard <- NULL
invisible(withCallingHandlers(start(cotag_bootstrap, progress = TRUE), message = function(note) {
  heard <<- c(heard, conditionMessage(note))
  invokeRestart("muffleMessage")
}))
stopifnot(any(grepl("round 3", heard)))
act <- function() NULL
loop <- start(cotag_loop, progress = function(what, done, total) act())
act <- function() cotag_step(loop)
stopifnot(grepl("at work", refusal(quietly(cotag_step(loop)))))
act <- function() {
  tools::pskill(Sys.getpid(), tools::SIGINT)
  Sys.sleep(60)
}
stopifnot(inherits(tryCatch(quietly(cotag_step(loop)), interrupt = identity), "interrupt"))
act <- function() NULL
while (!is.null(quietly(cotag_step(loop)))) next
stopifnot(identical(cotag_model(loop)$bytes, start(cotag_bootstrap)$bytes))

stopifnot(
  grepl("cotag_input_error .*absent.cotag", refusal(cotag_load("absent.cotag"))),
  grepl("cotag_usage_error .*ronuds", refusal(cotag_bootstrap(seed, pool, ronuds = 2))),
  grepl("token in row 2 is empty", refusal(cotag_train(transform(seed, token = replace(token, 2, NA))))),
  grepl("token and sentence_id", refusal(cotag_train(seed[-1]))),
  grepl("text 2 is not UTF-8", refusal(cotag_annotate(model, c("a", rawToChar(as.raw(255)))))),
  grepl("character vector", refusal(cotag_annotate(model, 1))),
  grepl("no model", refusal(cotag_annotate(loop, "a"))),
  grepl("one session", refusal(cotag_step(unserialize(serialize(loop, NULL)))))
)
