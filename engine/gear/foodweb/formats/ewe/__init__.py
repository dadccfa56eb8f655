"""Ecopath with Ecosim's own files, and the tables that it exports."""
