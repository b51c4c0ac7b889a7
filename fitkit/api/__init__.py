"""Reading, fitting, recipes, batches and output: what the command line and Python share."""
