"""Planifier's dashboard. Start it with: streamlit run streamlit_app.py"""

import streamlit as st

from pages.views import shell

st.set_page_config(page_icon=shell.ICON, layout="wide")
page = shell.navigation()
shell.top_bar(page.url_path or "instance")
page.run()
