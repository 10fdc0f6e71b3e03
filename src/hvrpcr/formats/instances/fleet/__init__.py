"""The table of the fleet, and the loads that it pairs with the customers'."""
