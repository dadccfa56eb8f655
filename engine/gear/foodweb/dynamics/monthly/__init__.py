"""Ecosim in EwE's own monthly steps, for life stages, stored scenarios, time series and seasons."""
