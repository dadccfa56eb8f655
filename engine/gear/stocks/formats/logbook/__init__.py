"""A landings logbook: from its rows to its sums."""
