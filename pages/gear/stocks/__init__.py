"""The guided start of a stock model, a step to a module."""
