# As batch.c. Each document is a text of its own, as R's users have them.
library(cotag)

given <- commandArgs(TRUE)
texts <- strsplit(paste(readLines(given[2], encoding = "UTF-8"), collapse = "\n"), "\n\n", fixed = TRUE)[[1]]
for (run in 1:3) {
  model <- cotag_load(given[1], threads = 1)
  words <- NULL
  seconds <- system.time(words <- cotag_annotate(model, texts))[["elapsed"]]
  tags <- words[[names(model$layers)[1]]]
  cat(seconds, sum(!is.na(tags)), sum(tags == given[3], na.rm = TRUE), "\n")
}
