"""What follows from a solution and an instance: the space, route order and costs."""
