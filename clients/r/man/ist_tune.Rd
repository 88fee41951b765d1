\name{ist_tune}
\alias{ist_tune}
\title{Tune a Procedure}
\description{
Finds the value of one control at which a statistic meets a target, or is greatest while the study's objectives are met.
It raises an error if there is no such value in the range.
}
\usage{
ist_tune(ledger, study, target = NULL, maximise = NULL, objectives = NULL,
         trials = NULL, variant = NULL, control = NULL, statistic = NULL,
         scope = NULL, point = NULL, worst = NULL, low = NULL, high = NULL,
         tolerance = NULL, ..., progress = interactive())
}
\arguments{
\item{ledger, study, ..., progress}{As for \code{\link{ist_run}}.}
\item{target}{The value that \code{statistic} must have.}
\item{maximise}{In place of a target, the statistic of which to find the most.}
\item{objectives}{With \code{maximise}, only these must be met.}
\item{trials}{The trials and reference sets of the statistic, of which the worst counts.}
\item{variant, control}{What to vary. A function's controls are the numbers in its variant's \code{settings}.}
\item{statistic}{The default is the model's choice, such as \code{"final_depletion"}.}
\item{scope}{A stock or area. The default is the total, or else the worst.}
\item{point}{\code{"mean"}, \code{"median"} or a percentile from 0 to 100. The default is the median, or the mean of a probability.}
\item{worst}{Whether the \code{"lowest"} or the \code{"highest"} trial and scope is the worst.}
\item{low, high}{The range to search.}
\item{tolerance}{How near the statistic must come. With \code{maximise}, how closely the control is located.}
}
\value{A list with \code{control_value}, \code{statistic_value}, \code{review}, \code{id}, \code{goal} and the data frame \code{steps}.}
\examples{
\dontrun{
ist_tune(ist_local(), "studies/single-stock", trials = "T1-D1", target = 0.72)
}
}
