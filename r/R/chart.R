# Draws any one of Shoal's charts with ggplot2.

# A pixel of the page, in ggplot2's units of line width and of point size.
line_unit <- 0.4
point_unit <- 0.55

add_text <- function(x, y, label, hjust, vjust, colour = "grey35") {
  if (any(nzchar(label))) {
    ggplot2::annotate("text", x = x, y = y, label = label, hjust = hjust, vjust = vjust, size = 2.9, colour = colour)
  }
}

draw_quadrant <- function(layer, chart) {
  at <- layer$values
  x <- chart$x$limits[[1 + at[[3]]]]
  y <- chart$y$limits[[1 + at[[4]]]]
  list(
    ggplot2::annotate("rect", xmin = at[[1]], xmax = x, ymin = at[[2]], ymax = y, fill = layer$colour),
    add_text(x, y, paste0(" ", layer$label, " "), hjust = as.numeric(at[[3]]), vjust = if (at[[4]]) 1.5 else -0.7)
  )
}

# A label beyond a value so near the end of its axis would be cut off.
is_near_end <- function(value, limits) {
  isTRUE(value > limits[[1]] + 0.9 * diff(limits))
}

label_line <- function(layer, end, limits) {
  add_text(end[[1]], end[[2]], layer$label, 1, if (is_near_end(end[[2]], limits)) 1.4 else -0.4, layer$colour)
}

label_rule <- function(layer, limits, top) {
  add_text(layer$values, top, layer$label, if (is_near_end(layer$values, limits)) 1.1 else -0.1, 1.2)
}

draw_layer <- function(layer, chart) {
  at <- layer$values
  if (!length(at)) return(NULL)
  if (layer$mark == "quadrant") return(draw_quadrant(layer, chart))
  if (layer$mark == "texts") {
    return(add_text(column_of(at, 1), column_of(at, 2), column_of(at, 3), 0.5, if (length(chart$y$rows)) 0.5 else -0.8))
  }
  if (is.list(at)) at <- matrix_of(at)
  x <- unlist(chart$x$limits)
  y <- unlist(chart$y$limits)
  stroke <- function(geom, ...) {
    style <- if (layer$dashed) "dashed" else "solid"
    ggplot2::annotate(geom, ..., colour = layer$colour, alpha = layer$opacity, linewidth = line_unit * layer$width,
                      linetype = style, na.rm = TRUE)
  }
  filled <- function(geom, ...) ggplot2::annotate(geom, ..., fill = layer$colour, alpha = layer$opacity, na.rm = TRUE)
  switch(layer$mark,
    line = list(if (nrow(at) > 1) stroke("path", x = at[, 1], y = at[, 2]), label_line(layer, at[nrow(at), ], y)),
    points = list(
      ggplot2::annotate("point", x = at[, 1], y = at[, 2], size = point_unit * at[, 3], colour = layer$colour,
                        alpha = layer$opacity, shape = if (layer$hollow) 1 else 16, na.rm = TRUE),
      add_text(at[nrow(at), 1], at[nrow(at), 2], layer$label, -0.25, -0.5, layer$colour)
    ),
    bars = filled("rect", xmin = at[, 1] - 0.4, xmax = at[, 1] + 0.4, ymin = 0, ymax = at[, 2]),
    band = filled("ribbon", x = at[, 1], ymin = at[, 2], ymax = pmin(at[, 3], 10 * abs(y[[2]]), na.rm = TRUE)),
    yIntervals = stroke("segment", x = at[, 1], xend = at[, 1], y = at[, 2], yend = at[, 3]),
    xIntervals = stroke("segment", y = at[, 1], yend = at[, 1], x = at[, 2], xend = at[, 3]),
    ruleX = list(stroke("segment", x = at, xend = at, y = y[[1]], yend = y[[2]]), label_rule(layer, x, y[[2]])),
    ruleY = list(
      stroke("segment", y = at, yend = at, x = x[[1]], xend = x[[2]]), add_text(x[[1]], at, layer$label, -0.05, -0.4)
    )
  )
}

draw_axis <- function(axis, linear, logarithmic) {
  rows <- unlist(axis$rows)
  if (length(rows)) return(ggplot2::scale_y_reverse(NULL, breaks = seq_along(rows) - 1, labels = rows))
  scale <- if (axis$log) logarithmic else linear
  scale(axis$label, breaks = column_of(axis$ticks, "at"), labels = column_of(axis$ticks, "label"))
}

# The layers have fixed colours, so the legend comes from points that are not seen.
draw_legend <- function(chart) {
  if (!length(chart$legend)) return(NULL)
  names <- column_of(chart$legend, "name")
  corner <- list(x = chart$x$limits[[1]], y = chart$y$limits[[1]], colour = factor(names, unique(names)))
  columns <- max(1, 56 %/% (max(nchar(names)) + 4))
  shown <- list(alpha = 1, size = 2.5)
  list(
    ggplot2::geom_point(do.call(ggplot2::aes, corner), alpha = 0),
    ggplot2::scale_colour_manual(NULL, values = stats::setNames(column_of(chart$legend, "colour"), names)),
    ggplot2::guides(colour = ggplot2::guide_legend(ncol = columns, byrow = TRUE, override.aes = shown))
  )
}

# Labels at the ends of lines would overlap, so lines that differ in colour get a legend instead.
with_legend_for_labels <- function(chart) {
  labelled <- which(vapply(chart$layers, function(layer) layer$mark == "line" && nzchar(layer$label), TRUE))
  if (length(labelled) < 2 || anyDuplicated(column_of(chart$layers[labelled], "colour"))) return(chart)
  chart$legend <- lapply(chart$layers[labelled], function(layer) list(name = layer$label, colour = layer$colour))
  for (at in labelled) chart$layers[[at]]$label <- ""
  chart
}

draw_chart <- function(chart) {
  # R's PDF device has neither a curly apostrophe nor a true minus sign.
  plain <- function(text) gsub("\u2019", "'", gsub("\u2212", "-", text, fixed = TRUE), fixed = TRUE)
  chart <- with_legend_for_labels(rapply(chart, plain, "character", how = "replace"))
  verdict <- if (!is.null(chart$verdict) && chart$verdict != "sound") paste0(" (", chart$verdict, ")")
  caption <- if (nzchar(chart$note)) paste(strwrap(chart$note, 75), collapse = "\n")
  ggplot2::ggplot() +
    lapply(chart$layers, draw_layer, chart) +
    draw_legend(chart) +
    draw_axis(chart$x, ggplot2::scale_x_continuous, ggplot2::scale_x_log10) +
    draw_axis(chart$y, ggplot2::scale_y_continuous, ggplot2::scale_y_log10) +
    ggplot2::coord_cartesian(unlist(chart$x$limits), unlist(chart$y$limits), expand = FALSE) +
    ggplot2::labs(title = paste0(chart$title, verdict), caption = caption) +
    ggplot2::theme_classic(base_size = 10) +
    ggplot2::theme(
      legend.key.size = grid::unit(8, "pt"), legend.margin = ggplot2::margin(),
      legend.box.spacing = grid::unit(3, "pt"), legend.spacing.y = grid::unit(2, "pt"),
      legend.position = "bottom", plot.title.position = "plot", plot.caption.position = "plot",
      plot.title = ggplot2::element_text(size = 10, face = "bold"), plot.margin = ggplot2::margin(6, 12, 6, 6),
      plot.caption = ggplot2::element_text(hjust = 0, colour = "grey35", size = 7)
    )
}
