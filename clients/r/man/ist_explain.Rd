\name{ist_explain}
\alias{ist_explain}
\alias{ist_replay}
\alias{ist_verify}
\title{Trace, Recompute and Verify Results}
\description{
\code{ist_explain()} gives a result's lineage, back to the data rows. \code{ist_replay()} recomputes it from the ledger alone, and raises
an error unless every bit is the same. \code{ist_verify()} checks a review's chains, artifacts and seals, and raises an error unless all
is intact.
}
\usage{
ist_explain(ledger, id, replicate = NULL)
ist_replay(ledger, id)
ist_verify(ledger, review, expect = NULL, replay = 0)
}
\arguments{
\item{ledger, review}{As for \code{\link{ist_results}}.}
\item{id}{The id of a result, a verdict or a tuning.}
\item{replicate}{A replicate whose fit and years are to be added.}
\item{expect}{A seal that the history must hold.}
\item{replay}{How many outputs to recompute as well, or \code{"all"}.}
}
\value{The API's answer as a list.}
\examples{
\dontrun{
ist_verify(ist_local(), "brydes", replay = 3)
}
}
