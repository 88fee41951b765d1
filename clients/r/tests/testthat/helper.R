# Most tests need IST_PROGRAM, IST_TEST_STUDY, and a server in IST_HTTP_SERVER and IST_TOKEN. scripts/check-packages provides them.
server <- function() {
  testthat::skip_if(Sys.getenv("IST_TEST_STUDY") == "", "There is no test server.")
  istplatform::ist_connect()
}

copy_folder <- function(from) {
  dir.create(folder <- tempfile("study"))
  file.copy(list.files(from, full.names = TRUE, all.files = TRUE, no.. = TRUE), folder)
  folder
}

# A copy of the test study, under a name of its own.
new_folder <- function() {
  folder <- copy_folder(Sys.getenv("IST_TEST_STUDY"))
  manifest <- file.path(folder, "study.yaml")
  writeLines(sub("name: bay", paste("name:", basename(folder)), readLines(manifest)), manifest)
  folder
}

shared_run <- local({
  run <- NULL
  function() {
    if (is.null(run)) run <<- istplatform::ist_run(server(), new_folder())
    run
  }
})

recorded_text <- function(ledger, run) {
  files <- istplatform::ist_call(ledger, paste0("reviews/", run$review, "/files"))$files
  vapply(files, function(file) rawToChar(jsonlite::base64_dec(file$content)), "")
}

with_function <- function(decide) {
  istplatform::ist_study(new_folder(), variants = list(mine = list(procedure = decide, settings = list(rate = 0.02))))
}
