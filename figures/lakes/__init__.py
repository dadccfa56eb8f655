"""The lakes tool's figures and sentences."""
