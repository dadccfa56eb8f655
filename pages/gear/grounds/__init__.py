"""Setting up the fishing grounds, closing some, and searching for the best to close."""
