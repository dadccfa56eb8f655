"""A logbook's years as sums, and what they say of the fishery: its trend, its sizes and its seasons."""
