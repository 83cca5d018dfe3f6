# The changes that Shoal offers for a fit that fails a check, as arguments of shoal_fit().

cure_of <- function(cure) {
  arguments <- list(settings = lapply(cure$set, I), without = unlist(cure$without))
  list(action = cure$action, arguments = Filter(length, arguments))
}

cure_in_words <- function(cure) {
  quoted <- function(texts) encodeString(unlist(texts), quote = "'")
  settings <- cure$arguments$settings
  arguments <- c(
    if (length(settings)) {
      paste0("settings = list(", toString(paste0(names(settings), " = I(", quoted(settings), ")")), ")")
    },
    if (length(cure$arguments$without)) paste0("without = c(", toString(quoted(cure$arguments$without)), ")")
  )
  paste(cure$action, "To do so, add", toString(arguments))
}

# Gives each cure with R's arguments, named by the warning that offers it with the command line's flags.
cures_in_r <- function(cures) {
  stats::setNames(vapply(lapply(cures, cure_of), cure_in_words, ""), column_of(cures, "warning"))
}

reword <- function(texts, reworded) {
  is_known <- texts %in% names(reworded)
  replace(texts, is_known, as.character(reworded[texts[is_known]]))
}
