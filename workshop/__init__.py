"""Rooms, proposals and votes, their store, and the report. No Streamlit."""
