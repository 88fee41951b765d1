\name{plot.ist_results}
\alias{plot.ist_results}
\alias{plot.ist_statistics}
\alias{plot.ist_trajectories}
\alias{plot.ist_parameters}
\alias{plot.ist_fits}
\alias{plot.ist_residuals}
\alias{plot.ist_verdicts}
\alias{plot.ist_tuning}
\title{Plot Results}
\description{
Results are drawn as medians with the range from the 5\% to the 95\% point, and trajectories as bands of the same.
Values by replicate are drawn as box plots, verdicts as a grid, and a tuning as its statistic against its control.
There is a panel for each statistic or series and each scope, so ask for only a few.
}
\usage{
\method{plot}{ist_results}(x, ...)
\method{plot}{ist_statistics}(x, ...)
\method{plot}{ist_trajectories}(x, ...)
\method{plot}{ist_parameters}(x, ...)
\method{plot}{ist_fits}(x, ...)
\method{plot}{ist_residuals}(x, ...)
\method{plot}{ist_verdicts}(x, ...)
\method{plot}{ist_tuning}(x, ...)
}
\arguments{
\item{x}{A table from \code{\link{ist_results}} or its kin, some of its rows, or the answer of \code{\link{ist_tune}}.}
\item{...}{Not used.}
}
\value{A ggplot, to which layers and themes can be added.}
\examples{
\dontrun{
plot(ist_results(ist_local(), "brydes", statistics = "final_depletion"))
}
}
