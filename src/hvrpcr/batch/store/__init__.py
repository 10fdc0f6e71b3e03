"""The store of runs: an SQLite file that lets a batch resume, and its tables be made again."""
