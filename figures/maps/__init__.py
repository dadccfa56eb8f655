"""The base map, for any tool."""
