"""What a batch of runs looks like in a paper: tables, figures and their page."""
