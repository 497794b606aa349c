"""Pictures: decoding, tiles that follow the content, and aligning and comparing two of them."""
