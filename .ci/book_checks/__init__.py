"""The parts of book.py."""
