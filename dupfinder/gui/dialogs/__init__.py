"""The dialogs, which all build on `dialog`."""
