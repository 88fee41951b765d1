# Each method returns a ggplot, to which layers and themes can be added.

plot.ist_results <- function(x, ...) {
  # A probability is shown with its Monte Carlo interval, since its percentiles are all 0 or 1.
  chance <- if ("probability" %in% names(x)) !is.na(x$probability) else FALSE
  if (any(chance)) {
    x[chance, c("median", "p05", "p95")] <- x[chance, c("probability", "probability_low", "probability_high")]
  }
  new_plot(x, .data$trial, .data$median, ymin = .data$p05, ymax = .data$p95, colour = .data$variant) +
    ggplot2::geom_pointrange(position = ggplot2::position_dodge(0.6), na.rm = TRUE) +
    panels(.data$statistic, .data$scope) +
    ggplot2::labs(y = paste0("Median and 90% of replicates", if (any(chance)) ", or probability and its 95% interval"))
}

plot.ist_statistics <- function(x, ...) {
  new_plot(x, .data$trial, .data$value, fill = .data$variant) +
    ggplot2::geom_boxplot(na.rm = TRUE) +
    panels(.data$statistic, .data$scope)
}

plot.ist_trajectories <- function(x, ...) {
  groups <- in_study_order(x[c("trial", "variant", "series", "scope", "year")])
  bands <- stats::aggregate(list(value = x$value), groups, band)
  bands <- cbind(bands[names(groups)], bands$value)
  new_plot(bands, .data$year, .data$median, ymin = .data$low, ymax = .data$high, fill = .data$variant) +
    ggplot2::geom_ribbon(alpha = 0.2, na.rm = TRUE) +
    ggplot2::geom_line(ggplot2::aes(colour = .data$variant), na.rm = TRUE) +
    ggplot2::facet_grid(ggplot2::vars(.data$series, .data$scope), ggplot2::vars(.data$trial), scales = "free_y") +
    ggplot2::labs(y = "Median and 90% of replicates")
}

# The rule of the results: the 5% point of n values is the floor(n / 20)th smallest, and at least the smallest.
band <- function(values) {
  values <- sort(values)
  rank <- max(1, length(values) %/% 20)
  c(low = values[rank], median = stats::median(values), high = rev(values)[rank])
}

plot.ist_parameters <- function(x, ...) {
  new_plot(x, .data$trial, .data$value) + ggplot2::geom_boxplot(na.rm = TRUE) + panels(.data$parameter)
}

plot.ist_fits <- function(x, ...) {
  new_plot(x, .data$trial, .data$objective) + ggplot2::geom_boxplot(na.rm = TRUE) + panels(.data$part)
}

plot.ist_residuals <- function(x, ...) {
  x$year <- factor(x$year)
  new_plot(x, .data$year, .data$residual, colour = .data$trial) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey50") +
    ggplot2::geom_boxplot(na.rm = TRUE) +
    ggplot2::facet_wrap(ggplot2::vars(.data$part, .data$scope), scales = "free") +
    ggplot2::scale_x_discrete(guide = ggplot2::guide_axis(check.overlap = TRUE))
}

plot.ist_verdicts <- function(x, ...) {
  new_plot(x, .data$variant, .data$trial, fill = .data$verdict, label = .data$verdict) +
    ggplot2::geom_tile(colour = "white", show.legend = FALSE) +
    ggplot2::geom_text(na.rm = TRUE) +
    ggplot2::scale_y_discrete(limits = rev) +
    ggplot2::scale_fill_manual(values = c(A = "#91bfdb", B = "#ffffbf", U = "#fc8d59"))
}

plot.ist_tuning <- function(x, ...) {
  new_plot(x$steps, .data$control_value, .data$statistic_value) +
    ggplot2::geom_vline(xintercept = x$control_value, linetype = "dashed") +
    ggplot2::geom_line(colour = "grey50") +
    ggplot2::geom_point(ggplot2::aes(shape = ifelse(nzchar(.data$unmet_objective), "misses an objective", "tried"))) +
    ggplot2::scale_shape_manual(values = c(tried = 16, "misses an objective" = 4)) +
    ggplot2::labs(x = x$goal$control, y = x$goal$statistic, shape = NULL)
}

new_plot <- function(table, ...) {
  ggplot2::ggplot(in_study_order(table), ggplot2::aes(...)) + ggplot2::theme_bw()
}

in_study_order <- function(table) {
  table <- as.data.frame(table)
  named <- intersect(c("trial", "variant", "statistic", "series", "parameter", "part"), names(Filter(is.character, table)))
  table[named] <- lapply(table[named], function(names) factor(names, unique(names)))
  table
}

panels <- function(...) {
  ggplot2::facet_wrap(ggplot2::vars(...), scales = "free_y", labeller = ggplot2::label_wrap_gen(40, multi_line = FALSE))
}
