"""Logbooks and tables to a stock model, and back."""
