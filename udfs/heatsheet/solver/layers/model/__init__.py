"""What is solved: the `stack` of layers, the transient `problem`, and each layer's `storage` of heat."""
