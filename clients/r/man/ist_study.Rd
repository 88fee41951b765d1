\name{ist_study}
\alias{ist_study}
\alias{update.ist_study}
\title{Describe a Study}
\description{
A study is a folder, the settings of \file{study.yaml} as arguments, or a folder with such settings laid over its own.
A data frame can stand wherever a table is named, and a function can be a variant's \code{procedure}.
}
\usage{
ist_study(folder = NULL, ..., files = list())
\method{update}{ist_study}(object, ..., files = list())
}
\arguments{
\item{folder}{A folder that holds \file{study.yaml}. It is read each time that the study is sent.}
\item{...}{Settings of \file{study.yaml}. Named lists are merged name by name, and \code{NULL} switches a setting off.}
\item{files}{Files to add or replace, named by their paths. Each is a data frame, lines of text or a raw vector.}
\item{object}{A study.}
}
\value{A study. Nothing is checked until it is sent.}
\section{Procedures}{
A procedure takes one question, which is a list of what a manager would know: \code{year}, \code{years}, \code{areas}, \code{need},
\code{catches}, \code{indices}, \code{compositions}, the data frame \code{surveys}, the variant's \code{settings}, and \code{state}.
It returns a yearly limit for each area, or \code{list(limits = , state = )}. That state comes back in the replicate's next question.
Random numbers are seeded from the question.

The function runs in your R session. A server gets only a hash of it, and of the variables and functions that it refers to.
}
\examples{
share_of_survey <- function(question) {
  question$settings$rate * tail(question$surveys$estimate, 1)
}
study <- ist_study(
  name = "bay", model = "whale",
  variants = list(mine = list(procedure = share_of_survey, settings = list(rate = 0.01)))
)
update(study, settings = list(catches = data.frame(year = 2000:2005, catch = 100)))
}
