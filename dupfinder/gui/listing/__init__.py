"""The list of groups: its model, its two views, and its filters."""
