"""All that differs between Linux, macOS and Windows. docs/systems.md says what has run where."""
