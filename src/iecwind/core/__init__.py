"""The types that all packages share, and errors."""
