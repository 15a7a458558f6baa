"""Tables, reports and workbooks, made without Streamlit."""
