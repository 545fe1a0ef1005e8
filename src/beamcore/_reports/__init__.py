"""Results in the reader's units: as text, as HTML and as pandas tables.

The model's classes call these, so they know the model only through its public attributes.
"""
