"""From marks to a plan, to files moved, and back. Every guard against losing a file is here."""
