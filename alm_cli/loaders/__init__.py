"""The one table reader, and the cache of what it has read."""
