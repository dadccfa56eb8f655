"""A workshop in words and figures, for the wall, the phones and paper alike."""
