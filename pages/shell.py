"""The script that Streamlit runs for every page."""

from baraza.pages.navigation import show
from baraza.pages.serving import turns

with turns.PAGES.turn():
    show()
