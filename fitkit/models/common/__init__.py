"""What the models share: the request, the choice of points, quantities, warnings and the result."""
