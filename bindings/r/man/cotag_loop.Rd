\name{cotag_loop}
\alias{cotag_loop}
\alias{cotag_step}
\alias{cotag_suggest}
\alias{cotag_add_labels}
\alias{cotag_add_text}
\alias{cotag_model}
\title{Bootstrap a Round at a Time}
\description{
Between rounds, and after the last, a loop says what to label next and takes more labels and text. After an interrupt it
stands at its last finished round, and can go on.
}
\usage{
cotag_loop(seed, pool, ..., progress = interactive())
cotag_step(loop)
cotag_suggest(loop, budget, ...)
cotag_add_labels(loop, x)
cotag_add_text(loop, x)
cotag_model(loop)
}
\arguments{
\item{seed, pool, progress}{As in \code{\link{cotag_bootstrap}}.}
\item{...}{The options of \command{cotag bootstrap}, or of \command{cotag suggest}.}
\item{loop}{A loop. It changes in place, and lasts for one session.}
\item{budget}{About how many words to ask for.}
\item{x}{A path or a data frame, as for \code{seed} or \code{pool}.}
}
\value{
\code{cotag_step} gives the round's figures as a data frame of one row, or \code{NULL} when the run has ended.
\code{cotag_suggest} gives a data frame of words to fill in, whose column \code{asked} marks those that matter.
\code{cotag_model} gives the model as of the last finished round.
}
\examples{
seed <- data.frame(
  sentence_id = rep(1:2, each = 3),
  token = c("the", "ferry", "left", "Ada", "saw", "Oslo"),
  upos = c("DET", "NOUN", "VERB", "PROPN", "VERB", "PROPN"),
  names = c("O", "O", "O", "B-PER", "O", "B-LOC")
)
loop <- cotag_loop(seed, data.frame(text = c("the bus left", "Ivo saw Bergen")))
cotag_step(loop)
questions <- cotag_suggest(loop, 3)
# A person would correct these guesses.
cotag_add_labels(loop, cotag_annotate(cotag_model(loop), questions))
}
