"""The first page, where the folders are chosen."""
