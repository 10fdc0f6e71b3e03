"""The data that everything else shares. Imports nothing else from hvrpcr."""
