"""The method `search`: ruin and recreate under annealing, with set partitioning over the routes seen."""
