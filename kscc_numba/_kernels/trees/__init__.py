"""What depth-first search trees show: strong components, dominators, loops and bridges."""
