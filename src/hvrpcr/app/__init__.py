"""The local app: a web server for one person, over the public API."""
