"""Stock models: each stock by itself, from a logbook or a year's catch."""
