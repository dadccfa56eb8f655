"""The science: validated models in, tidy frames out. No Streamlit, no plotting, no translation."""
