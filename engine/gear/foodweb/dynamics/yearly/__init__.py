"""Ecosim in continuous time, with effort that changes once a year."""
