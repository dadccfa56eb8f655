"""The loops tool's page."""
