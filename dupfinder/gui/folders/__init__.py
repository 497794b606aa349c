"""The pages about whole folders: those that repeat, and "can I delete this?"."""
