"""People's places: how work is kept in them, and their page."""
