"""xlwings Lite: Excel for Mac and the web, with no Python to install."""
