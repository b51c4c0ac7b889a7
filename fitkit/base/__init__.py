"""What every other package builds on: errors, units, names, options and substances."""
