"""The equations and their kernels."""
