"""Everything that is made from a result: terminal, JSON, PDF, figures, workbook and TDB.

Importing the package is free; each module imports only the libraries that its own output needs.
"""
