"""The Explore page: its state, the work behind it, and what it draws."""
