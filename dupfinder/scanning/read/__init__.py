"""Reading files: from a listing to contents with their fingerprints."""
