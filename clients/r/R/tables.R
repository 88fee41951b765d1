ist_reviews <- function(ledger) {
  rows <- unlist(lapply(all_pages(ledger, "reviews"), `[[`, "reviews"), recursive = FALSE)
  as_frame(rows, c(columns_of("", "name", "id", "owner", "title"), revision = 0L, columns_of("", "update_time", "role", "problem")))
}

ist_results <- function(ledger, review, trials = NULL, variants = NULL, statistics = NULL, thresholds = FALSE, tuning = FALSE,
                        as_of = NULL) {
  query <- list(trials = trials, variants = variants, statistics = statistics, includeThresholds = thresholds, includeTuning = tuning)
  pages <- all_pages(ledger, review_route(review, "results"), c(query, as_of_query(as_of)))
  labelled(results_frame(unlist(lapply(pages, `[[`, "runs"), recursive = FALSE)), "ist_results", pages[[1]]$edition)
}

ist_verdicts <- function(ledger, review, as_of = NULL) {
  table <- ist_call(ledger, review_route(review, "verdicts"), as_of_query(as_of))
  labelled(verdicts_frame(table), "ist_verdicts", table$edition)
}

ist_objectives <- function(ledger, review, as_of = NULL) {
  table <- ist_call(ledger, review_route(review, "verdicts"), as_of_query(as_of))
  labelled(objectives_frame(table), NULL, table$edition)
}

ist_replicates <- function(ledger, review, what = c("statistics", "trajectories", "parameters"), trials = NULL, variants = NULL,
                           replicates = NULL, statistics = NULL, series = NULL, parameters = NULL, scopes = NULL, years = NULL,
                           past = FALSE, thresholds = FALSE, tuning = FALSE, as_of = NULL) {
  what <- match.arg(what)
  query <- list(
    what = what, trials = trials, variants = variants, replicates = replicates, statistics = statistics, series = series,
    parameters = parameters, scopes = scopes, years = years, includePast = past, includeThresholds = thresholds, includeTuning = tuning
  )
  long_table(ledger, review, "replicates.parquet", c(query, as_of_query(as_of)), paste0("ist_", what))
}

ist_fits <- function(ledger, review, trials = NULL, replicates = NULL, residuals = FALSE, as_of = NULL) {
  query <- c(list(trials = trials, replicates = replicates, residuals = residuals), as_of_query(as_of))
  long_table(ledger, review, "fits.parquet", query, if (residuals) "ist_residuals" else "ist_fits")
}

ist_compare_fits <- function(ledger, review, trials = NULL, as_of = NULL) {
  comparison <- ist_call(ledger, review_route(review, "fit-comparison"), c(list(trials = trials), as_of_query(as_of)))
  table <- as_frame(nested_rows(comparison$trials, "parts", function(part) c(part = part$name, part)), c(
    columns_of("", "trial", "data_set", "part"), columns_of(0, "p05", "median", "p95"),
    columns_of(0L, "free_parameters", "fits", "converged", "on_bound")
  ))
  labelled(table, NULL, comparison$edition)
}

review_name <- function(review) {
  if (is.list(review)) review[["review"]] else review
}

review_route <- function(review, ...) {
  route("reviews", review_name(review), ...)
}

as_of_query <- function(as_of) {
  if (inherits(as_of, "Date")) {
    as_of <- as.POSIXct(format(as_of + 1)) - 0.001
  }
  if (inherits(as_of, "POSIXt")) {
    list(asOf.time = format(as.POSIXct(as_of), "%Y-%m-%dT%H:%M:%OS6Z", tz = "UTC"))
  } else {
    list(asOf.revision = as_of)
  }
}

most_numbers_sent <- 200

# Parquet keeps every bit and every type. R's reader of CSV keeps neither.
long_table <- function(ledger, review, name, query, class) {
  # An address has no room for a long list of numbers, so that filter is applied here.
  filters <- c(replicates = "replicate", years = if (identical(query$what, "trajectories")) "year")
  filters <- filters[lengths(query[names(filters)]) > most_numbers_sent]
  file <- tempfile(fileext = ".parquet")
  on.exit(unlink(file))
  sent <- query[!names(query) %in% names(filters)]
  headers <- curl::parse_headers_list(request(ledger, review_route(review, name), sent, file = file)$headers)
  if (nzchar(caveats <- headers[["ist-caveats"]] %||% "")) {
    warn(caveats)
  }
  table <- as.data.frame(nanoparquet::read_parquet(file))
  for (field in names(filters)) {
    table <- table[table[[filters[[field]]]] %in% query[[field]], ]
    rownames(table) <- NULL
  }
  labelled(table, class, list(
    review = review_name(review), revision = as.integer(headers[["ist-revision"]]), seal = list(code = headers[["ist-seal"]]),
    partial = headers[["ist-partial"]] == "true"
  ))
}

# Notes on a table where it comes from, and says so if it is partial.
labelled <- function(table, class, edition) {
  if (edition$partial) {
    message("The results of ", edition$review, " are partial: some of its runs are missing.")
  }
  origin <- list(review = edition$review, revision = edition$revision, partial = edition$partial, seal = edition$seal$code)
  structure(table, edition = origin, class = c(class, "data.frame"))
}
