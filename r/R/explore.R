shoal_explore <- function(fit, page = getOption("shoal.page", "http://localhost:8080/"), browse = interactive()) {
  link <- trimws(run_on_fit(fit, "link", flag("page", page_address(page)), samples = FALSE))
  if (!browse) return(link)
  # Systems cut a long address short, or drop its fragment, on the way to the browser.
  forward <- forwarding_file()
  target <- gsub("<", "\\u003c", jsonlite::toJSON(link, auto_unbox = TRUE), fixed = TRUE)
  write_text(paste0("<!doctype html><meta charset=utf-8><script>location.replace(", target, ")</script>"), forward)
  utils::browseURL(forward)
  invisible(link)
}

# Ubuntu's browsers are snaps, which can read neither the temporary folder nor a hidden one.
forwarding_file <- function() {
  home <- path.expand("~")
  is_at_home <- Sys.info()[["sysname"]] == "Linux" && file.access(home, 2) == 0
  path <- tempfile("shoal-link-", if (is_at_home) home else tempdir(), ".html")
  # It holds the user's data, so it is theirs alone, and goes when R ends.
  file.create(path)
  Sys.chmod(path, "600")
  reg.finalizer(topenv(), function(namespace) unlink(path), onexit = TRUE)
  path
}

page_address <- function(page) {
  if (grepl("^(https?|file)://", page)) return(page)
  if (!file.exists(page)) fail("'page' must be the address of Shoal's page, or the file shoal.html: ", page)
  parts <- strsplit(enc2utf8(normalizePath(page, winslash = "/")), "/")[[1]]
  parts <- vapply(parts[nzchar(parts)], utils::URLencode, "", reserved = TRUE, repeated = TRUE)
  paste0("file:///", gsub("%3A", ":", paste(parts, collapse = "/")))
}
