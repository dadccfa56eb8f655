"""The stock model with sizes: twenty classes of length, in two patches."""
