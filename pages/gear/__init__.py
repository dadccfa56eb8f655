"""The gear tool's page."""
