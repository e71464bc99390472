"""From DataFrames to the terminal, Markdown, LaTeX, HTML, spreadsheets and plots."""
