"""Documents: formats to text, text to shingles, and comparing two documents."""
