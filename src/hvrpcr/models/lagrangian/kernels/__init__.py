"""The compiled loops of the q-route bound. They number the customers from 0."""
