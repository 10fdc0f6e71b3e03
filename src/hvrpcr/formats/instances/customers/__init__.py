"""The table of customers: its places, its depots and who may serve whom."""
