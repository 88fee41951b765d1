ist_connect <- function(url = Sys.getenv("IST_HTTP_SERVER"), token = Sys.getenv("IST_TOKEN")) {
  if (!isTRUE(grepl("^https?://.", url))) {
    stop("The server must be the URL of its HTTP port, such as http://localhost:5081.", call. = FALSE)
  }
  ledger <- list2env(list(url = sub("/+$", "", url), token = trimws(token), handle = curl::new_handle(), bases = character()))
  structure(ledger, class = "ist_ledger")
}

# One process at a time can serve a folder, so a script that is run again gets the connection that it had.
open_folders <- new.env()

ist_local <- function(data = NULL, program = Sys.getenv("IST_PROGRAM", "ist"), workers = NULL) {
  if (!nzchar(Sys.which(program[[1]]))) {
    stop("There is no program '", program[[1]], "'. Install ist, or name it with `program` or IST_PROGRAM.", call. = FALSE)
  }
  if (!is.null(data)) {
    data <- file.path(normalizePath(dirname(data), mustWork = FALSE), basename(data))
  }
  known <- open_folders[[data %||% "default"]]
  if (!is.null(known) && known$server$is_alive()) {
    return(known)
  }
  flags <- c("--attached", "--grpc-port", 0, "--http-port", 0, if (!is.null(data)) c("--data", data))
  log <- tempfile("ist-serve-")
  # It stops when its standard input ends, so it does not outlive R. Being killed would leave its database running.
  server <- processx::process$new(
    Sys.which(program[[1]]), c(program[-1], "serve", flags, if (!is.null(workers)) c("--workers", workers)),
    stdin = "|", stdout = "|", stderr = log, cleanup = FALSE
  )
  address <- jsonlite::parse_json(first_line(server, log))
  ledger <- ist_connect(address$http, address$token)
  ledger$server <- server
  open_folders[[data %||% "default"]] <- ledger
  ledger
}

first_line <- function(server, log) {
  line <- character()
  on.exit(if (length(line) == 0) close(server$get_input_connection()))
  while (length(line) == 0 && server$is_incomplete_output()) {
    server$poll_io(200)
    line <- server$read_output_lines(1)
  }
  if (length(line) == 0) {
    stop(ist_error(paste(c("ist ended before it served.", readLines(log, warn = FALSE)), collapse = "\n"), "UNAVAILABLE"))
  }
  line
}

ist_close <- function(ledger) {
  if (!is.null(ledger$server) && ledger$server$is_alive()) {
    close(ledger$server$get_input_connection())
    ledger$server$wait()
  }
  invisible()
}

print.ist_ledger <- function(x, ...) {
  cat("<", if (is.null(x$server)) "Server" else "Data folder, served", " at ", x$url, ">\n", sep = "")
  invisible(x)
}
