\name{ist_run}
\alias{ist_check}
\alias{ist_plan}
\alias{ist_run}
\alias{ist_start}
\alias{ist_follow}
\alias{ist_cancel}
\title{Check, Plan and Run a Study}
\description{
\code{ist_check()} and \code{ist_plan()} record nothing. \code{ist_run()} records a revision if the study changed, and brings its
results up to date; an interrupt cancels it. \code{ist_start()} does not wait, so it takes no study that has functions.
\code{ist_follow()} waits for any operation, and an interrupt leaves that going.
}
\usage{
ist_check(ledger, study, strict = FALSE)
ist_plan(ledger, study, trials = NULL, variants = NULL, ...)
ist_run(ledger, study, trials = NULL, variants = NULL, ..., progress = interactive())
ist_start(ledger, study, trials = NULL, variants = NULL, ...)
ist_follow(ledger, operation, progress = interactive())
ist_cancel(ledger, operation)
}
\arguments{
\item{ledger}{A connection from \code{\link{ist_local}} or \code{\link{ist_connect}}.}
\item{study}{An \code{\link{ist_study}}, or the path of a study's folder.}
\item{strict}{Whether warnings are faults.}
\item{trials, variants}{Only these. The default is all.}
\item{...}{\code{reason}, which a change to a recorded study needs; \code{review}, in place of the study's name; \code{seed} and
\code{replicates}, in place of the study's; \code{strict}; and \code{base}, the number of the revision that the files started from.}
\item{progress}{Whether to show a progress bar.}
\item{operation}{The id of an operation.}
}
\value{
\code{ist_check()} gives a data frame of warnings, invisibly if there are none, and raises an error if there are faults.
\code{ist_plan()} gives a list with the data frames \code{changes}, \code{trials} and \code{warnings}.
A run is a list with \code{review}, \code{revision}, \code{seal}, \code{results_digest}, \code{partial}, \code{trials} and \code{warnings}.
\code{ist_start()} gives the id of its operation.
}
\examples{
\dontrun{
run <- ist_run(ist_local(), "studies/single-stock", trials = "T1-D1")
}
}
