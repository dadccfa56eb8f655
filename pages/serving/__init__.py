"""What Baraza serves beside Streamlit: the first HTML of every page, downloads and pictures."""
