"""One reader for each family of formats. Each is imported when its first file is met."""
