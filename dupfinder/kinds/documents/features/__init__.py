"""What the index stores of a text: its shingles, and the keys and hints made of them."""
