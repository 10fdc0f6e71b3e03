"""The local app: a web server for one person."""
