"""The least that a page with one slider and one chart costs."""

import plotly.graph_objects as go
import streamlit as st

value = st.slider("Value", 0, 100, key="value")
st.plotly_chart(go.Figure(go.Scatter(y=[step * value for step in range(50)])))
