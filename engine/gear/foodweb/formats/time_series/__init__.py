"""Tables of time series, to drive a food web or to fit it to."""
