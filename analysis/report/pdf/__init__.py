"""A document as a typeset PDF. It knows no analysis."""
