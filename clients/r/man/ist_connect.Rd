\name{ist_connect}
\alias{ist_connect}
\alias{ist_local}
\alias{ist_close}
\alias{ist_call}
\title{Open a Data Folder or a Server}
\description{
\code{ist_local()} starts the program \command{ist} on a data folder. It stops at \code{ist_close()}, or when R ends.
\code{ist_connect()} needs nothing but R. \code{ist_call()} makes any call of the HTTP API that has no function here.
}
\usage{
ist_local(data = NULL, program = Sys.getenv("IST_PROGRAM", "ist"), workers = NULL)
ist_connect(url = Sys.getenv("IST_HTTP_SERVER"), token = Sys.getenv("IST_TOKEN"))
ist_close(ledger)
ist_call(ledger, path, query = list(), body = NULL)
}
\arguments{
\item{data}{The data folder, which is made if it is missing. The default is that of \command{ist}.}
\item{program}{The program \command{ist}, with any arguments that start it.}
\item{workers}{The most computations at once. The default is the number of cores.}
\item{url}{The address of a server's HTTP port, such as \code{"http://localhost:5081"}.}
\item{token}{A token of that server, or a JWT of its identity provider.}
\item{ledger}{A connection.}
\item{path}{A route under \code{/v1/}, such as \code{"reviews/brydes/log"}.}
\item{query}{A named list of the query's fields.}
\item{body}{A list to send as JSON. With it, the call is a POST.}
}
\value{A connection. \code{ist_call()} gives the answer as a list, with the field names of the API's protos.}
\section{Errors}{
A refusal or a failure is an error of class \code{ist_error}. Its \code{reason} is one of the API's, such as \code{"NOT_FOUND"}.
Three kinds have a further class:
\describe{
\item{\code{ist_study_error}}{The study has faults. The data frame \code{faults} has each one's file, line and cause.}
\item{\code{ist_run_error}}{A run or a tuning ended without what was asked for. \code{details} is the operation, and \code{parent} is
any error that a procedure raised.}
\item{\code{ist_verification_error}}{A replay or a verification failed. \code{details} is its whole answer.}
}
}
\examples{
\dontrun{
ledger <- ist_local("ledger")
ist_reviews(ledger)
ist_close(ledger)
}
}
