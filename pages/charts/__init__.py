"""Charts: plain functions from data to a plotly figure, with no Streamlit in them."""
