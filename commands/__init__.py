"""The batch commands, one module a tool."""
