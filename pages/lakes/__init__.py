"""The lakes tool's page."""
