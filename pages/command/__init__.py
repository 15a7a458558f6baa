"""`planifier solve`: the dashboard's verdict and documents, without a browser."""
