"""The code that runs inside LibreOffice, on its Python: standard library and UNO only, from Python 3.8."""
