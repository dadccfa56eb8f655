"""Frames in; Plotly, pydeck, SVG and sentences out, for the pages and the report alike. No Streamlit."""
