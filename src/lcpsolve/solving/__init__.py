"""What every kind of problem shares on its way to an answer: request, budget, routes, runner."""
