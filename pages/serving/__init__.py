"""What Baraza serves beside Streamlit: the first HTML of every page, and downloads."""
