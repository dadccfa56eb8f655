"""The script that Streamlit runs for every page."""

from baraza.pages.navigation import show

show()
