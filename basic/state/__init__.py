"""All that a statement may touch: memory, the program, variables and stacks. `state.State` holds them."""
