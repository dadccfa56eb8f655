"""Streamlit only. A page reads top to bottom as the screen does, and computes nothing."""
