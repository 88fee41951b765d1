\name{ist_results}
\alias{ist_results}
\alias{ist_verdicts}
\alias{ist_objectives}
\alias{ist_replicates}
\alias{ist_fits}
\alias{ist_compare_fits}
\alias{ist_reviews}
\title{Read Results as Data Frames}
\description{
\tabular{ll}{
\code{ist_results()} \tab Each statistic's percentiles and mean over replicates, with its id \cr
\code{ist_verdicts()} \tab A, B or U for each trial and variant, with the advice on that variant \cr
\code{ist_objectives()} \tab Each objective's value beside its mark \cr
\code{ist_replicates()} \tab Statistics, trajectories or parameters by replicate \cr
\code{ist_fits()} \tab Each fit's objective by part, or its residuals \cr
\code{ist_compare_fits()} \tab Each trial's objective by part \cr
\code{ist_reviews()} \tab The reviews that you may read
}
}
\usage{
ist_results(ledger, review, trials = NULL, variants = NULL, statistics = NULL,
            thresholds = FALSE, tuning = FALSE, as_of = NULL)
ist_verdicts(ledger, review, as_of = NULL)
ist_objectives(ledger, review, as_of = NULL)
ist_replicates(ledger, review, what = c("statistics", "trajectories", "parameters"),
               trials = NULL, variants = NULL, replicates = NULL, statistics = NULL,
               series = NULL, parameters = NULL, scopes = NULL, years = NULL,
               past = FALSE, thresholds = FALSE, tuning = FALSE, as_of = NULL)
ist_fits(ledger, review, trials = NULL, replicates = NULL, residuals = FALSE,
         as_of = NULL)
ist_compare_fits(ledger, review, trials = NULL, as_of = NULL)
ist_reviews(ledger)
}
\arguments{
\item{ledger}{A connection from \code{\link{ist_local}} or \code{\link{ist_connect}}.}
\item{review}{A review's name or id. A run or a tuning stands for its review.}
\item{what}{The values to list.}
\item{trials, variants, replicates, statistics, series, parameters, scopes, years}{Only these. An unknown name is refused.}
\item{past}{Whether trajectories begin with the years before management.}
\item{thresholds, tuning}{Whether to add the runs that were made only for verdicts' thresholds, or for tuning.}
\item{residuals}{Whether to give observed, fitted and residual values in place of the objective.}
\item{as_of}{A revision's number, a date or a time. The default is the latest revision.}
}
\value{A data frame, whose attribute \code{edition} names its review, revision and seal. Most have a \link[=plot.ist_results]{plot}.}
\examples{
\dontrun{
ist_replicates(ist_local(), "brydes", "trajectories", trials = "Br01", years = 2050)
}
}
