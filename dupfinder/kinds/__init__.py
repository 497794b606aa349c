"""The kinds of content that are compared, one package each, and the protocol that they meet."""
