"""The route-based exact method: choose one route for each vehicle, so that each customer is on one."""
