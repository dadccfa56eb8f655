"""What runs the dynamics many times."""
