"""Formulas, workings and tables, drawn as strips that the typesetter places like pictures.

WeasyPrint has no MathML, and its time grows with the number of boxes. A strip is one box, and its text is
still text in the PDF. Whatever needs shaping or a system font is left to WeasyPrint.
"""
