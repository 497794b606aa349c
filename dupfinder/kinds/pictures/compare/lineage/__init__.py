"""Which of two twins was made from the other. A file is a copy only if the other explains it."""
