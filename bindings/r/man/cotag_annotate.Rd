\name{cotag_annotate}
\alias{cotag_annotate}
\alias{cotag_spans}
\title{Annotate Text}
\description{Splits texts into sentences and words, and gives them every layer of a model. A line is a paragraph.}
\usage{
cotag_annotate(model, x, confidence = FALSE)
cotag_spans(model, x)
}
\arguments{
\item{model}{A model.}
\item{x}{A character vector, whose names become \code{doc_id}, or a data frame with \code{doc_id} and \code{text}.
  \code{cotag_annotate} also takes a data frame of words, and gives it back with the model's columns filled in.}
\item{confidence}{Whether to add a column such as \code{upos_confidence} for each layer.}
}
\value{
\code{cotag_annotate} gives the columns of \code{udpipe::udpipe}, and then one for each further layer. What the model does
not give is \code{NA}. A token of several words has a row of its own, with a \code{token_id} such as \code{"2-3"}.

\code{cotag_spans} gives a row for each name or other span, with its \code{layer}, \code{label}, \code{text} and
\code{confidence}. In both, \code{start} and \code{end} count as \code{substr} does.
}
\examples{
seed <- data.frame(
  sentence_id = rep(1:2, each = 3),
  token = c("the", "ferry", "left", "Ada", "saw", "Oslo"),
  upos = c("DET", "NOUN", "VERB", "PROPN", "VERB", "PROPN"),
  names = c("O", "O", "O", "B-PER", "O", "B-LOC")
)
model <- cotag_train(seed, layers = c("upos", "names"))
cotag_annotate(model, "Ada saw the ferry")
cotag_spans(model, "Ada saw Oslo")
}
