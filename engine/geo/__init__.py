"""Map files, tiles and projections, for any tool."""
