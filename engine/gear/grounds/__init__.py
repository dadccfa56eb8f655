"""Fishing grounds: their outlines, their shares of the trips, and what closing them does."""
