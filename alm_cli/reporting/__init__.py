"""Result tables, the manifest and the result folder."""
