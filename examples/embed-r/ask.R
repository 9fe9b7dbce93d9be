# Steps the loop, and adds labels after each round. A file of answers stands in for a person.
library(cotag)

answers <- cotag_read("answers.txt")
loop <- cotag_loop("seed.txt", "pool.txt", dev = "dev.txt", method = "co", cache = 10, rounds = 4)
while (!is.null(done <- cotag_step(loop))) {
  questions <- cotag_suggest(loop, 100)
  rows <- match(paste(questions$sentence, questions$token_id), paste(answers$sentence, answers$token_id))
  questions$upos <- answers$upos[rows]
  cotag_add_labels(loop, questions)
  count <- sum(questions$token_id == "1")
  cat(sprintf("round %d scores %.1f, and gets %d more sentences\n", done$round, done$dev, count))
}

model <- cotag_model(loop)
cotag_save(model, "my.cotag")
words <- cotag_annotate(model, "The ferry left Bergen.")
cat(paste0(words$token, "\t", words$upos, "\n"), sep = "")
