"""The gear tool's figures and sentences."""
