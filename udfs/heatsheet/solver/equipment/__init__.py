"""What joins correlations to properties: film coefficients, pipes, exchangers and tanks."""
