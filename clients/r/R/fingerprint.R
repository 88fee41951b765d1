# A hash of a function and of what it refers to. It is part of a run's key, so an edit that it missed would leave stale results.
# It covers the user's own code and values, to any depth, and the names and versions of packages. Comments do not count.

fingerprint <- function(decide) {
  sha256(paste(describe(decide, list()), collapse = "\n"))
}

# `within` holds the functions and environments that are being described, since they may refer to each other.
describe <- function(value, within) {
  if (is.function(value) || is.environment(value)) {
    place <- Position(function(outer) identical(outer, value), within)
    if (!is.na(place)) {
      return(paste("cycle", place))
    }
    return((if (is.function(value)) describe_function else describe_environment)(value, c(within, value)))
  }
  if (isS4(value) || is.list(value)) {
    return(c("(", describe_all(if (is.list(value)) unclass(value), within), describe_all(attributes(value), within), ")"))
  }
  if (is.atomic(value)) sha256(serialize(value, NULL, version = 2)[-(1:14)]) else exact_text(value)
}

describe_all <- function(values, within) {
  c(names(values), unlist(lapply(values, describe, within), use.names = FALSE))
}

describe_function <- function(decide, within) {
  home <- environment(decide)
  if (is.null(home) || isNamespace(home)) {
    return(c(exact_text(decide), describe_environment(home %||% baseenv(), within)))
  }
  used <- sort(unique(c(codetools::findGlobals(decide), formula_names(body(decide)))), method = "radix")
  describe_name <- function(name) {
    holder <- holder_of(name, home)
    # An argument of the function that made this one may be missing.
    value <- if (!is.null(holder)) tryCatch(get(name, holder), error = function(error) NULL)
    if (is.null(holder)) NULL else c(name, if (is.na(package_of(holder))) describe(value, within) else describe(holder, within))
  }
  c(exact_text(decide), unlist(lapply(used, describe_name)))
}

describe_environment <- function(environment, within) {
  package <- package_of(environment)
  if (!is.na(package)) {
    return(paste(package, getNamespaceVersion(package)))
  }
  if (identical(environment, globalenv())) {
    return("global")
  }
  describe_all(mget(sort(ls(environment, all.names = TRUE), method = "radix"), environment), within)
}

holder_of <- function(name, environment) {
  while (!identical(environment, emptyenv())) {
    if (exists(name, environment, inherits = FALSE)) {
      return(environment)
    }
    environment <- parent.env(environment)
  }
  NULL
}

package_of <- function(environment) {
  name <- sub("^(package|imports):", "", environmentName(environment))
  if (nzchar(name) && isNamespaceLoaded(name)) name else NA
}

# findGlobals() does not look into formulas.
formula_names <- function(code) {
  if (!is.call(code)) {
    return(character())
  }
  if (identical(code[[1]], quote(`~`))) all.names(code) else unlist(lapply(Filter(is.call, as.list(code)), formula_names))
}

exact_text <- function(code) {
  deparse(code, width.cutoff = 500, control = c("keepInteger", "keepNA", "niceNames", "hexNumeric"))
}
