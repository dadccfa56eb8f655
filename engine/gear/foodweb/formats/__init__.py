"""Files to the model and back. Nothing else in the tool knows a file."""
