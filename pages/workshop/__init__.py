"""The workshop's pages, and its part of each tool's page."""
