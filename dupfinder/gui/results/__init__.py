"""The page of results, with its overview and its files."""
