# The API's answers as data frames.

# `columns` gives each column's name and, by a value, its type. A list becomes one text.
as_frame <- function(rows, columns) {
  column <- function(name, type) {
    cells <- lapply(rows, function(row) if (is.list(row[[name]])) paste(row[[name]], collapse = "; ") else row[[name]] %||% NA)
    as.vector(unlist(cells) %||% logical(), typeof(type))
  }
  list2DF(Map(column, names(columns), columns))
}

columns_of <- function(type, ...) {
  sapply(c(...), function(name) type, simplify = FALSE)
}

# One row for each item of each parent's list, with the parent's fields after its own.
nested_rows <- function(parents, field, row = identity) {
  unlist(lapply(parents, function(parent) lapply(parent[[field]], function(item) c(row(item), parent))), recursive = FALSE)
}

grade_letter <- function(grade) {
  unname(c(acceptable = "A", borderline = "B", unacceptable = "U")[grade %||% NA_character_])
}

warnings_frame <- function(message) {
  as_frame(message$warnings, list(kind = "", file = "", line = 0L, cause = "", trials = ""))
}

work_frame <- function(message, ...) {
  counts <- columns_of(0L, "replicates_computed", "replicates_reused", "runs_computed", "runs_reused")
  as_frame(message$trials, c(trial = "", counts, ...))
}

percentile_name <- function(percent) {
  paste0(ifelse(percent < 10, "p0", "p"), percent, recycle0 = TRUE)
}

percents_of <- function(result) {
  vapply(result$percentiles, function(each) each$percent, 0)
}

result_row <- function(result) {
  points <- c(result[c("p05", "median", "p95", "probability")], lapply(result$percentiles, `[[`, "point"))
  names(points) <- c("p05", "median", "p95", "probability", percentile_name(percents_of(result)))
  points <- Filter(length, points)
  numbers <- unlist(lapply(points, `[`, c("value", "low", "high")), use.names = FALSE)
  names(numbers) <- with_intervals(names(points))
  c(as.list(numbers), result)
}

with_intervals <- function(names) {
  paste0(rep(names, each = 3), c("", "_low", "_high"), recycle0 = TRUE)
}

# The columns of `ist results` as CSV.
results_frame <- function(runs) {
  runs <- lapply(runs, function(run) replace(run, "notices", list(unique(lapply(run$notices, `[[`, "what")))))
  rows <- nested_rows(runs, "results", result_row)
  percents <- sort(unique(as.numeric(unlist(lapply(rows, percents_of)))))
  has_probability <- any(vapply(rows, function(row) !is.null(row[["probability_low"]]), NA))
  points <- c("p05", "median", "p95")
  as_frame(rows, c(
    columns_of("", "trial", "variant", "statistic", "scope"), columns_of(0, points), id = "", mean = 0,
    columns_of(0L, "replicates_used", "replicates"), columns_of(0, setdiff(with_intervals(points), points)), notices = "",
    columns_of(0, with_intervals(c(percentile_name(percents), if (has_probability) "probability")))
  ))
}

verdicts_frame <- function(table) {
  advice <- as_frame(table$advice, list(variant = "", recommendation = ""))
  row <- function(verdict) {
    unmet <- Filter(function(test) !identical(test$grade, "acceptable"), verdict$objectives)
    c(list(
      verdict = grade_letter(verdict$grade),
      judgement = grade_letter(if (isFALSE(verdict$judgement$lapsed)) verdict$judgement$judge_verdict$grade),
      advice = advice$recommendation[match(verdict$variant, advice$variant)],
      unmet_objectives = lapply(unmet, `[[`, "objective")
    ), verdict)
  }
  as_frame(lapply(table$verdicts, row), c(
    columns_of("", "trial", "variant", "verdict", "weight"), tested = NA,
    columns_of(0, "margin", "borderline_margin", "change_probability"),
    columns_of("", "id", "judgement", "advice", "unsound_conditioning", "unmet_objectives")
  ))
}

objectives_frame <- function(table) {
  as_frame(nested_rows(table$verdicts, "objectives", function(test) c(test$value, verdict = grade_letter(test$grade), test)), c(
    columns_of("", "trial", "variant", "objective", "verdict", "statistic", "scope"),
    columns_of(0, "percentile", "value", "low", "high"), at_most = NA, columns_of(0, "mark", "borderline")
  ))
}
