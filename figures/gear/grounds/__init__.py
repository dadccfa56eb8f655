"""Fishing grounds and their closure, as maps and in words."""
