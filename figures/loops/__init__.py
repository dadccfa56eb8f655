"""The loops tool's figures and sentences."""
