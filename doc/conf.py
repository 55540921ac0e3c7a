"""Sphinx settings for building the manual by itself."""

project = "coded-broadcast"
author = "The coded-broadcast authors"
highlight_language = "cpp"
html_show_copyright = False
