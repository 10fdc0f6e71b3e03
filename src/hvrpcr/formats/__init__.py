"""Files: bytes to text to data, and back."""
