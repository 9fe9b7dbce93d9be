\name{cotag_bootstrap}
\alias{cotag_bootstrap}
\alias{cotag_train}
\alias{cotag_evaluate}
\alias{cotag_save}
\alias{cotag_load}
\alias{cotag_read}
\title{Learn, Score, Save and Load a Model}
\description{
\code{cotag_bootstrap} learns from labelled sentences and unlabelled text, and \code{cotag_train} from the labels alone.
\code{cotag_read} gives the words and labels of a file in any format that cotag reads, without its spacing.
}
\usage{
cotag_bootstrap(seed, pool, ..., progress = interactive())
cotag_train(seed, ..., progress = interactive())
cotag_evaluate(model, gold, ..., progress = FALSE)
cotag_save(model, path)
cotag_load(path, ...)
cotag_read(path, ...)
}
\arguments{
\item{seed, gold}{Labelled sentences: paths, or a data frame with a row for each word. That needs \code{token} and
  \code{sentence_id}, and has labels in \code{upos}, \code{xpos}, \code{lemma}, \code{feats}, \code{names} (as IOB2) or
  columns that the option \code{layers} names. \code{NA} is unknown, but in \code{feats} it is none.}
\item{pool}{Unlabelled text: paths, a data frame of words, or one with a column \code{text}.}
\item{...}{The options of \command{cotag COMMAND --help}, with \code{_} for \code{-}. A vector of strings repeats an option.}
\item{progress}{\code{TRUE} for messages, or a \code{function(what, done, total)}.}
\item{model}{A model.}
\item{path}{A file.}
}
\details{
An interrupt cancels the work. Failures have the class \code{cotag_error}, with \code{cotag_input_error} or
\code{cotag_usage_error} where one fits. A model outlasts \code{saveRDS}.
}
\value{
A model. \code{cotag_evaluate} gives a list of figures, whose \code{score} is accuracy in percent, or F1 for names.
\code{cotag_read} gives a data frame as \code{\link{cotag_annotate}} does.
}
\examples{
seed <- data.frame(
  sentence_id = rep(1:2, each = 3),
  token = c("the", "ferry", "left", "Ada", "saw", "Oslo"),
  upos = c("DET", "NOUN", "VERB", "PROPN", "VERB", "PROPN"),
  names = c("O", "O", "O", "B-PER", "O", "B-LOC")
)
model <- cotag_train(seed)
cotag_evaluate(model, seed)$score
}
